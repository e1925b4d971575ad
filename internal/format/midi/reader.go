// Package midi reads Standard MIDI Files as performances, and writes scores as
// they were played.
package midi

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"vid2score/internal/file/limits"
	"vid2score/score"
)

// Read returns the notes of a format 0 or 1 file, and its parts if it is a band's, with warnings about
// anything that it left out or had to guess.
func Read(r io.Reader) (p score.Performance, warnings []string, err error) {
	data, err := io.ReadAll(io.LimitReader(r, limits.MIDIBytes+1))
	if err != nil {
		return p, nil, err
	}
	if err := limits.CheckSize(int64(len(data)), limits.MIDIBytes); err != nil {
		return p, nil, err
	}
	f, err := split(data)
	if err != nil {
		return p, nil, err
	}
	c, err := collect(f)
	if err != nil {
		return p, nil, err
	}
	clock, err := newClock(f.division, c.tempos)
	if err != nil {
		return p, nil, err
	}
	return c.performance(clock)
}

func (c *contents) performance(clock clock) (score.Performance, []string, error) {
	played := play(c.keyEvents, c.controls)
	if err := limits.CheckNotes(played.strikes); err != nil {
		return score.Performance{}, nil, err
	}
	notes, unreleased := pairNotes(played.keyEvents, clock)
	if len(notes) == 0 {
		return score.Performance{}, nil, errors.New("the MIDI file holds no piano notes; check that the export included the piano's tracks")
	}
	tracks := divide(notes, c.names)
	assignHands(tracks)
	p := score.Performance{Title: c.title(notes), Composer: c.composer, Notes: make([]score.Note, len(notes))}
	p.Parts = assignParts(notes, tracks, c.names, p.Title)
	end := 0.0
	for i, n := range notes {
		p.Notes[i], end = n.Note, max(end, n.End)
	}
	if err := cmp.Or(limits.CheckLength(end), limits.CheckParts(len(p.Parts))); err != nil {
		return score.Performance{}, nil, err
	}
	p.Pedal, p.Stated = pedalSpans(played.pedal, clock, end), c.stated(clock, end)
	return p, played.warnings(unreleased), nil
}

// title returns the name of the first track, which by the standard names the
// piece, unless it names one of several parts or is a program's default.
func (c *contents) title(notes []sourcedNote) string {
	name := c.names[0]
	namesPart := slices.ContainsFunc(notes, func(n sourcedNote) bool { return n.from.track == 0 }) &&
		slices.ContainsFunc(notes, func(n sourcedNote) bool { return n.from.track != 0 })
	if namesPart || isDefaultName(name) || handNamed(name) != score.UnknownHand {
		return ""
	}
	return name
}

// isDefaultName accepts "Track 1" and "2", but not "Piano Man" or "1999".
func isDefaultName(name string) bool {
	const longestTrackNumber = 2 // digits
	return len(tellingWords(name)) == 0 && (len(name) <= longestTrackNumber || strings.ContainsFunc(name, unicode.IsLetter))
}

// stated returns the file's tempo map and the signatures up to its last note.
func (c *contents) stated(clock clock, end float64) score.Stated {
	var stated score.Stated
	if len(c.tempos)+len(c.metres) > 0 {
		stated.Timing = clock.tempoMap
	}
	for _, m := range changes(c.metres) {
		if clock.seconds(m.tick) < end {
			stated.Metres = append(stated.Metres, score.StatedMetre{At: clock.place(m.tick), Metre: m.value})
		}
	}
	for _, k := range changes(c.signatures) {
		if at := clock.seconds(k.tick); at < end {
			stated.Keys = append(stated.Keys, score.StatedKey{At: at, Key: k.value})
		}
	}
	return stated
}

func (p *player) warnings(unreleased int) []string {
	var warnings []string
	count := func(n int, format string) {
		if n == 1 {
			warnings = append(warnings, fmt.Sprintf(format, "1 note"))
		} else if n > 1 {
			warnings = append(warnings, fmt.Sprintf(format, fmt.Sprintf("%d notes", n)))
		}
	}
	count(p.offKeyboard, "left out %s beyond the piano's 88 keys")
	count(unreleased, "guessed the length of %s that the file never ends")
	return warnings
}
