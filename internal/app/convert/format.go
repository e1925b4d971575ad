package convert

import (
	"context"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"

	"vid2score/internal/format/lilypond"
	"vid2score/internal/format/midi"
	"vid2score/internal/format/notesfile"
	"vid2score/musicxml"
)

// Format is a kind of output, named by its usual extension.
type Format string

// The formats that a score is written in.
const (
	MusicXML Format = "musicxml"
	MXL      Format = "mxl"
	MIDI     Format = "mid"
	PDF      Format = "pdf"
	LilyPond Format = "ly"
	Notes    Format = "json"
	Program  Format = "salzella"
)

// Formats lists them all, the default first.
var Formats = []Format{MusicXML, MXL, MIDI, PDF, LilyPond, Notes, Program}

var otherNames = map[string]Format{"xml": MusicXML, "midi": MIDI, "lilypond": LilyPond}

// ParseFormat reads a format's name or extension.
func ParseFormat(text string) (Format, error) {
	name := strings.ToLower(strings.TrimPrefix(strings.TrimSpace(text), "."))
	if format, ok := otherNames[name]; ok {
		return format, nil
	}
	if !slices.Contains(Formats, Format(name)) {
		return "", fmt.Errorf("%q is not a format; choose from musicxml, mxl, mid, pdf, ly, json and salzella", text)
	}
	return Format(name), nil
}

// ParseFormats reads a list such as "musicxml,pdf".
func ParseFormats(list string) ([]Format, error) {
	var formats []Format
	for name := range strings.SplitSeq(strings.Trim(list, ", "), ",") {
		format, err := ParseFormat(name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(formats, format) {
			formats = append(formats, format)
		}
	}
	return formats, nil
}

// Binary reports whether the format would garble a terminal.
func (f Format) Binary() bool { return f == MXL || f == MIDI || f == PDF }

// CheckTools says, before any video is read, if a format needs a program that is missing.
func CheckTools(formats []Format) error {
	if _, err := exec.LookPath("lilypond"); err != nil && slices.Contains(formats, PDF) {
		return lilypond.ErrNotInstalled
	}
	return nil
}

// Write writes a score in a format. Saved notes hold every pass.
func Write(ctx context.Context, w io.Writer, format Format, d Draft) error {
	s := d.Score
	switch format {
	case MusicXML:
		return musicxml.Write(w, s)
	case MXL:
		return musicxml.WriteCompressed(w, s)
	case MIDI:
		return midi.Write(w, d.forPlayback())
	case PDF:
		_, err := lilypond.Engrave(ctx, w, s) // a download has nowhere to show warnings; Run passes them on
		return err
	case LilyPond:
		return lilypond.Write(w, s)
	case Notes:
		return notesfile.Write(w, d.Whole)
	case Program:
		return writeProgram(w, d)
	default:
		return fmt.Errorf("%q is not a format", format)
	}
}

func writeProgram(w io.Writer, d Draft) (err error) {
	defer catch(&err)
	piece, err := d.analysed()
	if err != nil {
		return err
	}
	text, err := piece.Program()
	if err == nil {
		_, err = io.WriteString(w, text)
	}
	return err
}
