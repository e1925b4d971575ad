package expression

import (
	"slices"

	"vid2score/score"
)

const (
	fewestSlurred = 3 // notes
	longestSlur   = 4 // bars
	// legato is the share of the time to the next note that a key must stay down.
	legato = 0.75
	// breath is the shortest rest that parts two phrases. A shorter one is touch.
	breath = score.Quarter / 2
)

// link is a note of the melody, with the events of its first and last heads.
type link struct {
	first, last *score.Event
	from, to    score.Ticks
	barLength   score.Ticks
}

func (l link) top() score.Head { return l.first.Heads[len(l.first.Heads)-1] }

// Slurs draws a slur over each legato phrase of the upper staff's top voice that
// rests, or a long note, set apart. The bars are the printed ones.
func Slurs(bars []score.Bar, played []score.Note) {
	var phrase []link
	plain := true // the phrase began after a breath, and nothing has broken it
	finish := func(clearly bool) {
		if plain && clearly {
			slur(phrase, played)
		}
		phrase, plain = nil, clearly
	}
	for i := range bars {
		bar, voice := &bars[i], bars[i].Voices(0)[0]
		at := bar.Start
		for j := range voice {
			e, last := &voice[j], len(phrase)-1
			switch {
			case e.Grace:
			case len(e.Heads) == 0:
				// Under a hidden rest another voice has the melody.
				finish(!e.Hidden && (e.WholeBar || e.Length() >= breath || last < 0 && plain))
			case last >= 0 && e.Heads[len(e.Heads)-1].TieStop:
				phrase[last].last, phrase[last].to = e, at+e.Length()
			default:
				phrase = append(phrase, link{e, e, at, at + e.Length(), bar.Metre.BarLength()})
			}
			at += e.Length()
		}
		if bar.Repeat.Times > 0 {
			finish(false)
		}
	}
	finish(true)
}

// slur marks a run of notes between rests. One that is too long is parted after
// each long note.
func slur(run []link, played []score.Note) {
	if len(run) == 0 || slurWhole(run, played) {
		return
	}
	from := 0
	for i, l := range run {
		if i+1 == len(run) || 4*(l.to-l.from) >= 3*l.barLength {
			slurWhole(run[from:i+1], played)
			from = i + 1
		}
	}
}

func slurWhole(phrase []link, played []score.Note) bool {
	first, last := phrase[0], phrase[len(phrase)-1]
	if len(phrase) < fewestSlurred || last.from-first.from > longestSlur*first.barLength || first.top().TieStop ||
		slices.ContainsFunc(phrase[:len(phrase)-1], func(l link) bool { return l.first.Staccato }) {
		return false
	}
	moves := 0
	for i, l := range phrase[1:] {
		before, next := played[phrase[i].top().Source], played[l.top().Source]
		if before.Pitch == next.Pitch {
			continue // a key must rise to be struck again
		}
		if moves++; phrase[i].first.Trill == 0 && before.End-before.Start < legato*(next.Start-before.Start) {
			return false
		}
	}
	if 2*moves < len(phrase) {
		return false // mostly one note again, which is no line
	}
	first.first.SlurStart, last.last.SlurStop = true, true
	return true
}
