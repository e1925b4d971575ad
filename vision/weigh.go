package vision

import (
	"slices"

	"vid2score/score"
	"vid2score/vision/internal/detect"
	"vid2score/vision/internal/lights"
)

// What the lights say of a shape: the logarithm of how much likelier that is for a note than for anything else.
const (
	litOdds = 3.0
	// A dark key may be a program's quirk, but beside a lit one the shape is that note's fringe.
	darkOdds, fringeOdds = -2.5, -8.0
	// A shape that falls between samples is an icon or a title if nothing near it ever lights up.
	remoteOdds = -5.0
)

// weighLights adds the key lights' word to the odds of each shape, where they are seen to be the notes' own.
func (t *timedTake) weighLights(record *lights.Record) {
	slices.SortFunc(t.shapes, inOrderOfTime)
	if record == nil {
		return
	}
	inVideo := score.Performance{Pauses: t.Pauses}
	noteOf := func(s detect.Shape, delay float64) score.Note {
		return score.Note{Pitch: s.Key, Start: inVideo.VideoTime(t.seconds(s.From)) + delay, End: inVideo.VideoTime(t.seconds(s.To)) + delay}
	}
	var likely []score.Note
	for _, s := range t.shapes {
		if s.Odds >= 0 && t.seconds(s.From) < t.Played.End {
			likely = append(likely, noteOf(s, 0))
		}
	}
	w := witness{Record: record, Comparison: record.Compare(likely)}
	if !w.Present || w.Confirmed < max(4*len(w.Dark), 1) {
		return
	}
	w.all = record.Lights()
	for i, s := range t.shapes {
		if t.seconds(s.From) < t.Played.End {
			t.shapes[i].Odds += w.odds(noteOf(s, w.Delay), s.Odds >= 0)
		}
	}
}

// witness is the lights, compared with the likely notes.
type witness struct {
	*lights.Record
	lights.Comparison
	all []lights.Light
}

// odds counts a light for an unlikely shape only if no likely one has it.
func (w witness) odds(note score.Note, likely bool) float64 {
	unclaimed := slices.ContainsFunc(w.Unmatched, func(l lights.Light) bool {
		return l.Key == note.Pitch && w.Span(l).Start < note.End && w.Span(l).End > note.Start
	})
	switch lit, dark := w.Lit(note); {
	case lit > 0 && likely, unclaimed && dark == 0:
		return litOdds
	case lit > 0:
		return 0
	case w.remote(note):
		return remoteOdds
	case dark == 0:
		return 0
	case w.litBeside(note, -1) || w.litBeside(note, 1):
		return fringeOdds
	default:
		return darkOdds
	}
}

func (w witness) litBeside(note score.Note, step int) bool {
	note.Pitch += step
	lit, dark := w.Lit(note)
	return lit > dark
}

// remote reports whether a note is well before the first light, or over an octave and a half from all.
func (w witness) remote(note score.Note) bool {
	const seconds, semitones = 1.5, 18
	return len(w.all) > 0 && note.End < w.Span(w.all[0]).Start-seconds ||
		!slices.ContainsFunc(w.all, func(l lights.Light) bool { return max(l.Key-note.Pitch, note.Pitch-l.Key) <= semitones })
}
