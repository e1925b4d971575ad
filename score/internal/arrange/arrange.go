// Package arrange changes the music for a learner: another key, an easy left
// hand, or one hand alone. It invents no note, so each keeps its Source.
package arrange

import (
	"cmp"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/voices"
)

// Plan says what to change. The zero Plan changes nothing.
type Plan struct {
	Semitones int
	Key       *score.Key // the signature to use among those that sound alike
	Simplify  bool
	Hand      score.Hand // the only one to keep, if any
}

// Apply takes notes that have their voices and spelling, and moves the bars' keys
// and chord symbols. It returns the notes to write, and those to sound.
func (p Plan) Apply(bars []score.Bar, notes []piece.Note, played []score.Note, timing score.Timing) ([]piece.Note, []score.Note) {
	if p == (Plan{}) {
		return notes, nil
	}
	arranged := slices.Clone(notes)
	if p.Semitones != 0 || p.Key != nil {
		arranged = transpose(bars, arranged, p.Semitones, p.Key)
		order(arranged)
	}
	if p.Simplify {
		arranged = simplify(bars, arranged)
		order(arranged)
	}
	arranged = slices.DeleteFunc(arranged, func(n piece.Note) bool { return !p.keeps(n.Hand) })
	arranged = withoutStrayGraces(arranged)
	voices.Assign(bars, arranged)
	return arranged, p.sounding(notes, arranged, played, timing)
}

func (p Plan) keeps(hand score.Hand) bool { return p.Hand == score.UnknownHand || hand == p.Hand }

func order(notes []piece.Note) {
	slices.SortStableFunc(notes, func(a, b piece.Note) int { return cmp.Or(cmp.Compare(a.On, b.On), a.Pitch.MIDI-b.Pitch.MIDI) })
}

// withoutStrayGraces drops the grace notes whose main note is gone.
func withoutStrayGraces(notes []piece.Note) []piece.Note {
	struck := [2]map[score.Ticks]bool{{}, {}}
	for _, n := range notes {
		if !n.Grace {
			struck[n.Hand.Staff()][n.On] = true
		}
	}
	return slices.DeleteFunc(notes, func(n piece.Note) bool { return !struck[n.Hand.Staff()][n.On] })
}

// sounding keeps a note's timing as played, unless the arrangement has changed its rhythm.
func (p Plan) sounding(before, after []piece.Note, played []score.Note, timing score.Timing) []score.Note {
	written := make(map[int]piece.Note, len(before))
	for _, n := range before {
		written[n.Source] = n
	}
	sounds := make([]score.Note, 0, len(played))
	for _, n := range after {
		sound, old := played[n.Source], written[n.Source]
		sound.Pitch = n.Pitch.MIDI
		if n.On != old.On {
			sound.Start = timing.Seconds(n.On)
		}
		if n.On != old.On || n.Length != old.Length || n.Staccato != old.Staccato {
			sound.End = max(timing.Seconds(n.End()), sound.Start)
		}
		sounds = append(sounds, sound)
	}
	// The notes inside a trill were never written, and sound as long as their hand is kept.
	for source, sound := range played {
		if _, has := written[source]; !has && p.keeps(sound.Hand) && (!p.Simplify || sound.Hand == score.RightHand) {
			sound.Pitch = onPiano(sound.Pitch, p.Semitones)
			sounds = append(sounds, sound)
		}
	}
	slices.SortStableFunc(sounds, func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) })
	return sounds
}
