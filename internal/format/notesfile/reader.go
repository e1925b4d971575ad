package notesfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"vid2score/internal/file/limits"
	"vid2score/internal/file/textfile"
	"vid2score/score"
)

// earliest is the first allowed time, in seconds. A video may open with notes
// that have already reached the keys.
const earliest = -60

var formatField = regexp.MustCompile(`"format"\s*:\s*"` + formatName + `"`)

// Is reports whether the first bytes of a file are those of saved notes.
func Is(head []byte) bool {
	return formatField.Match(textfile.ToUTF8(head))
}

// Read returns the performance in a file of saved notes, once every value in
// it has been checked.
func Read(r io.Reader) (score.Performance, error) {
	var d document
	if err := textfile.DecodeJSON(r, &d, version, limits.JSONBytes); err != nil {
		return score.Performance{}, err
	}
	if d.Format != formatName {
		return score.Performance{}, fmt.Errorf(`not saved notes, which have "format": %q; make them with --format json`, formatName)
	}
	if len(d.Notes) == 0 {
		return score.Performance{}, errors.New(`"notes" is empty; save the notes again with --format json`)
	}
	if err := limits.CheckNotes(len(d.Notes)); err != nil {
		return score.Performance{}, err
	}
	length, err := loadPlace(d.Quarters)
	if err = cmp.Or(err, limits.CheckParts(len(d.Parts))); err != nil {
		return score.Performance{}, err
	}
	p := score.Performance{
		Title:       d.Title,
		Composer:    d.Composer,
		Parts:       load(&err, "parts", d.Parts, loadPart),
		Notes:       load(&err, "notes", d.Notes, d.loadNote),
		Pedal:       load(&err, "pedal", d.Pedal, loadSpan),
		PedalUnsure: d.PedalUnsure,
		BarLines:    load(&err, "bar_lines", d.BarLines, loadMoment),
		Pauses:      load(&err, "pauses", d.Pauses, loadPause),
		Doubts:      load(&err, "doubts", d.Doubts, loadDoubt),
		Breaks:      load(&err, "breaks", d.Breaks, loadMoment),
		Stated: score.Stated{
			Timing: load(&err, "tempo_map", d.TempoMap, loadAnchor),
			Metres: load(&err, "metres", d.Metres, loadMetre),
			Keys:   load(&err, "keys", d.Keys, loadKey),
			Length: length, Swing: d.Swing,
		},
	}
	if err != nil {
		return score.Performance{}, err
	}
	if len(d.TempoMap) == 1 || len(d.TempoMap) == 0 && (len(d.Metres) > 0 || length > 0) {
		return score.Performance{}, errors.New(`"tempo_map" needs two items or more; add them, or remove it and "metres"`)
	}
	return p, nil
}

// load converts a list, and keeps the first fault of the file in failure. The
// first item has no previous one.
func load[S, T any](failure *error, name string, stored []S, convert func(item S, previous *T) (T, error)) []T {
	var (
		loaded   []T
		previous *T
	)
	for i := 0; i < len(stored) && *failure == nil; i++ {
		item, err := convert(stored[i], previous)
		if err != nil {
			*failure = fmt.Errorf("item %d of %q: %w; correct or remove it", i+1, name, err)
		}
		loaded = append(loaded, item)
		previous = &loaded[i]
	}
	return loaded
}

func within[T int | float64](name string, value, low, high T) error {
	if value < low || value > high {
		return fmt.Errorf("%s is %v, but must be from %v to %v", name, value, low, high)
	}
	return nil
}

func checkTime(name string, seconds float64) error {
	return within(name, seconds, earliest, limits.Seconds)
}

func require(holds bool, fault string) error {
	if holds {
		return nil
	}
	return errors.New(fault)
}

const outOfOrder = "it must come after the item before it"

func checkSpan(start, end float64) error {
	return cmp.Or(checkTime(`"start"`, start), checkTime(`"end"`, end), require(end > start, `"end" must be after "start"`))
}

func loadPart(p part, _ *score.Part) (score.Part, error) {
	return score.Part(p), cmp.Or(within(`"program"`, p.Program, 0, 127), require(!strings.ContainsFunc(p.Name, unicode.IsControl), `"name" must be one line of text`))
}

func (d *document) loadNote(n note, _ *score.Note) (score.Note, error) {
	hand := slices.Index(handNames[:], n.Hand)
	if hand < 0 {
		return score.Note{}, fmt.Errorf(`"hand" is %.20q, but must be "right" or "left"`, n.Hand)
	}
	if n.Start == nil {
		return score.Note{}, errors.New(`"start" is missing`)
	}
	loaded := score.Note{Pitch: n.Pitch, Start: *n.Start, End: n.End, Hand: score.Hand(hand), Velocity: n.Velocity, Confidence: 1, Exact: n.Exact, Part: n.Part}
	if n.Confidence != nil {
		loaded.Confidence = *n.Confidence
	}
	lowest, highest := score.LowestKey, score.HighestKey
	if len(d.Parts) > 0 { // other instruments go beyond the piano
		lowest, highest = 0, 127
	}
	return loaded, cmp.Or(
		within(`"pitch"`, n.Pitch, lowest, highest),
		within(`"part"`, n.Part, 0, max(len(d.Parts)-1, 0)),
		checkSpan(*n.Start, n.End),
		within(`"velocity"`, n.Velocity, 0, 127),
		within(`"confidence"`, loaded.Confidence, 0, 1))
}

func loadSpan(s span, previous *score.Span) (score.Span, error) {
	return score.Span(s), cmp.Or(checkSpan(s.Start, s.End), require(previous == nil || s.Start >= previous.End, outOfOrder))
}

func loadMoment(at float64, previous *float64) (float64, error) {
	return at, cmp.Or(checkTime("the time", at), require(previous == nil || at >= *previous, outOfOrder))
}

func loadDoubt(d doubt, previous *score.Doubt) (score.Doubt, error) {
	return score.Doubt{Span: score.Span{Start: d.Start, End: d.End}, Cause: d.Cause}, cmp.Or(
		checkTime(`"start"`, d.Start),
		checkTime(`"end"`, d.End),
		require(d.End >= d.Start, `"end" must not be before "start"`),
		require(d.Cause != "" && !strings.ContainsFunc(d.Cause, unicode.IsControl), `"cause" must be one line of text`),
		require(previous == nil || d.Start >= previous.Start, outOfOrder))
}

func loadPause(p pause, previous *score.Pause) (score.Pause, error) {
	return score.Pause(p), cmp.Or(
		checkTime(`"at"`, p.At),
		within(`"seconds"`, p.Seconds, -limits.Seconds, limits.Seconds),
		require(previous == nil || p.At >= previous.At, outOfOrder))
}

func loadPlace(quarter float64) (score.Ticks, error) {
	const mostQuarters = 1e11 // the length limit at MIDI's fastest tempo, and a margin
	return score.Ticks(math.Round(quarter * float64(score.Quarter))), within(`"quarter"`, quarter, 0, mostQuarters)
}

func loadAnchor(a anchor, previous *score.Anchor) (score.Anchor, error) {
	at, err := loadPlace(a.Quarter)
	rises := previous == nil || at > previous.At && a.At > previous.Seconds
	return score.Anchor{At: at, Seconds: a.At}, cmp.Or(err, checkTime(`"at"`, a.At), require(rises, outOfOrder))
}

func loadMetre(m metre, previous *score.StatedMetre) (score.StatedMetre, error) {
	at, placeErr := loadPlace(m.Quarter)
	// Not score.ParseMetre: a MIDI file may state a metre that --time refuses.
	var stated score.Metre
	_, err := fmt.Sscanf(m.Metre, "%d/%d", &stated.Beats, &stated.Unit)
	valid := err == nil && stated.String() == m.Metre && stated.Beats >= 1 && stated.Beats <= math.MaxUint8 &&
		slices.Contains([]int{1, 2, 4, 8, 16, 32, 64}, stated.Unit)
	return score.StatedMetre{At: at, Metre: stated}, cmp.Or(
		placeErr,
		require(valid, `"metre" must be a time signature such as "6/8"`),
		require(previous == nil || at >= previous.At, outOfOrder))
}

func loadKey(k key, previous *score.StatedKey) (score.StatedKey, error) {
	return score.StatedKey{At: k.At, Key: score.Key{Fifths: k.Fifths, Minor: k.Minor}}, cmp.Or(
		checkTime(`"at"`, k.At),
		within(`"fifths"`, k.Fifths, -7, 7),
		require(previous == nil || k.At >= previous.At, outOfOrder))
}
