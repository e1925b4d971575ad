package corrections

import (
	"cmp"
	"fmt"
	"slices"

	"vid2score/score"
	"vid2score/score/notate"
)

// Result is what is notated once corrections are applied.
type Result struct {
	Performance score.Performance
	Options     notate.Options
	// Unmatched has a warning for each correction whose note was not found.
	Unmatched []string

	applied Corrections
	read    []score.Note
	matches []int    // for each correction, an index into read, or none
	origins []origin // for each note of Performance
}

// origin says where a corrected performance's note came from.
type origin struct {
	note             score.Note
	read, correction int // indices, or none
}

// Apply returns a performance and options with valid corrections on top. It
// leaves its arguments as they are.
func (c Corrections) Apply(p score.Performance, o notate.Options) Result {
	r := Result{Performance: p, applied: c, read: p.Notes, matches: match(c.Notes, p.Notes)}
	r.Options, _ = c.options(o) // Validate has seen any error
	r.Performance.Title = *cmp.Or(c.Title, &p.Title)
	r.Performance.Composer = *cmp.Or(c.Composer, &p.Composer)

	r.origins = r.correctedNotes()
	r.Performance.Notes = make([]score.Note, len(r.origins))
	for i, o := range r.origins {
		r.Performance.Notes[i] = o.note
	}
	for i, correction := range c.Notes {
		if !r.Matched(i) {
			r.Unmatched = append(r.Unmatched, fmt.Sprintf(
				"the correction %q was not applied, as no such note was read; check it in `vid2score review`", correction))
		}
	}
	return r
}

// Matched reports whether the note correction of an index took effect.
func (r Result) Matched(correction int) bool {
	return r.applied.Notes[correction].Was == nil || r.matches[correction] != none
}

// Among returns the corrections that took effect on notes whose starts pass a test.
func (r Result) Among(test func(start float64) bool) (found []Note) {
	for i, correction := range r.applied.Notes {
		if r.Matched(i) && test(*cmp.Or(correction.Was, correction.Now).Start) {
			found = append(found, correction)
		}
	}
	return found
}

func (r Result) correctedNotes() []origin {
	notes := make([]origin, len(r.read))
	for i, note := range r.read {
		switch r.applied.Hands {
		case Swapped:
			note.Hand = note.Hand.Other()
		case "":
		default:
			note.Hand = HandNamed(r.applied.Hands) // which is unknown for ByReach
		}
		notes[i] = origin{note, i, none}
	}
	for i, correction := range r.applied.Notes {
		switch read := r.matches[i]; {
		case read != none && correction.Now != nil:
			notes[read] = origin{correction.Now.over(notes[read].note), read, i}
		case read != none:
			notes[read].correction = i
		case correction.Was == nil:
			added := score.Note{Velocity: r.velocityNear(*correction.Now.Start)}
			notes = append(notes, origin{correction.Now.over(added), none, i})
		}
	}
	notes = slices.DeleteFunc(notes, func(o origin) bool {
		return o.correction != none && r.applied.Notes[o.correction].Now == nil
	})
	if len(r.applied.Notes) > 0 {
		slices.SortStableFunc(notes, func(a, b origin) int { return cmp.Compare(a.note.Start, b.note.Start) })
	}
	return notes
}

// velocityNear keeps an added note from changing the dynamics around it.
func (r Result) velocityNear(seconds float64) int {
	if len(r.read) == 0 {
		return 0
	}
	away := func(n score.Note) float64 { return max(n.Start-seconds, seconds-n.Start) }
	return slices.MinFunc(r.read, func(a, b score.Note) int { return cmp.Compare(away(a), away(b)) }).Velocity
}
