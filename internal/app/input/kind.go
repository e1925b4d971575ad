package input

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	_ "image/jpeg" // the still images that calibrate takes
	_ "image/png"
	"io"
	"path/filepath"
	"slices"
	"strings"

	_ "golang.org/x/image/bmp" // more still images
	_ "golang.org/x/image/webp"

	"vid2score/internal/file/limits"
	"vid2score/internal/file/safefile"
	"vid2score/internal/file/textfile"
	"vid2score/internal/format/midi"
	"vid2score/internal/format/notesfile"
)

// Kind is what an input holds.
type Kind uint8

// The kinds of input.
const (
	Video Kind = iota // whatever is none of the others is left to the decoder
	MIDI
	SavedNotes
	StillImage
	Sound
	Program // in Salzella
)

// HoldsNotes reports whether the notes are in the file, and need not be seen.
func (k Kind) HoldsNotes() bool { return k == MIDI || k == SavedNotes || k == Program }

// headBytes is enough of a file to tell its kind.
const headBytes = 4096

var errEmpty = errors.New("the file is empty; if it is a download, fetch it again")

var errMusicXML = errors.New("it is a MusicXML score, which vid2score writes but does not read; open it in a notation program such as MuseScore, or export it from there as MIDI")

func readHead(path string, length int64) ([]byte, error) {
	return safefile.Read(path, func(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, length)) })
}

// KindOf goes by content, then by name, so that a damaged MIDI file is
// explained by the MIDI reader and not by the video decoder.
func KindOf(path string) (Kind, error) {
	head, err := readHead(path, headBytes)
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case err != nil:
		return 0, err
	case extension == ".salzella":
		return Program, nil
	case len(head) == 0:
		return 0, errEmpty
	case midi.Is(head):
		return MIDI, nil
	case isMusicXML(head, extension):
		return 0, errMusicXML
	case notesfile.Is(head) || extension == ".json":
		return SavedNotes, nil
	case isStill(head):
		return StillImage, nil
	case extension == ".mid" || extension == ".midi":
		return MIDI, nil
	case isSound(path):
		return Sound, nil
	default:
		return Video, nil
	}
}

var soundExtensions = strings.Fields(".mp3 .wav .flac .m4a .aac .ogg .oga .opus .aif .aiff .wma .mka .weba .caf")

// HasSoundName reports whether a path ends as a sound file's does.
func HasSoundName(path string) bool {
	return slices.Contains(soundExtensions, strings.ToLower(filepath.Ext(path)))
}

func isSound(path string) bool {
	held := tracksOf(path)
	return !held.picture && (held.sound || HasSoundName(path))
}

// isMusicXML knows the plain form, and the compressed one, which is a zip archive.
func isMusicXML(head []byte, extension string) bool {
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		return extension == ".mxl" || bytes.Contains(head, []byte("application/vnd.recordare.musicxml"))
	}
	text := string(bytes.TrimSpace(textfile.ToUTF8(head)))
	return strings.HasPrefix(text, "<") &&
		(extension == ".musicxml" || strings.Contains(text, "score-partwise") || strings.Contains(text, "score-timewise"))
}

func isStill(head []byte) bool {
	_, format, _ := image.DecodeConfig(bytes.NewReader(head)) // the format is known even where the head is too short
	return format != "" && format != "gif"
}

// IsSavedNotes reports whether a file holds notes written in the json format.
func IsSavedNotes(path string) (bool, error) {
	head, err := readHead(path, headBytes)
	return notesfile.Is(head), err
}

// Still decodes a still image. For any other file it returns nil and no error.
func Still(path string) (image.Image, error) {
	if kind, err := KindOf(path); err != nil || kind != StillImage {
		return nil, err
	}
	size, err := safefile.Read(path, func(r io.Reader) (image.Config, error) {
		size, _, err := image.DecodeConfig(r)
		return size, damagedPicture(err)
	})
	if err != nil {
		return nil, err
	}
	if err := limits.CheckFrame(size.Width, size.Height); err != nil {
		return nil, err
	}
	return safefile.Read(path, func(r io.Reader) (image.Image, error) {
		picture, _, err := image.Decode(r)
		return picture, damagedPicture(err)
	})
}

func damagedPicture(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the picture is damaged or cut short (%w); save it again as PNG or JPEG", err)
}
