package repeats

import (
	"fmt"
	"slices"

	"vid2score/score"
)

// writeSigns also mends the marks, which were placed with every bar written out.
func writeSigns(bars []score.Bar, read []reading, passages []passage) {
	folded := make([]bool, len(bars))
	for _, p := range passages {
		for i := p.start + p.period(); i < p.resumes(); i++ {
			folded[i] = true
		}
	}
	dropCutHairpins(bars, folded)
	for _, p := range passages {
		for i := p.resumes() - 1; folded[i]; i-- {
			// "con pedale" stands only once, so it must not go with its bar.
			for _, m := range bars[i].Marks {
				if earlier := &bars[i-p.period()]; m.Kind == score.PedalWords {
					earlier.Marks = slices.Insert(earlier.Marks, 0, m)
				}
			}
			bars[i].Marks = nil
		}
		first, sign := &bars[p.start], p.start+p.period()-1
		first.Repeat.Start, bars[sign].Repeat.Times = true, p.times
		for i := p.start + p.body; i <= sign; i++ {
			bars[i].Repeat.Ending = 1
		}
		if p.times > 2 {
			first.Marks = slices.Insert(first.Marks, 0, score.Mark{Kind: score.Words, Text: fmt.Sprintf("play %d times", p.times)})
		}
		restate(first, read[p.start].opening, read[sign].close)
		if p.resumes() == len(bars) {
			continue
		}
		next, wanted := &bars[p.resumes()], read[p.resumes()].opening
		next.Repeat.Ending = 2 * min(p.ending, 1)
		// The player comes from the end of the body, and the eye from the repeat sign.
		restate(next, wanted, read[p.start+p.body-1].close)
		restate(next, wanted, read[sign].close)
		settlePedal(next, wanted.pedal, read[sign].close.pedal)
	}
}

// restate prints the tempo, chord and dynamic of a bar that is reached with others in force.
func restate(bar *score.Bar, wanted, before inForce) {
	if wanted.tempo != before.tempo {
		bar.Tempo = wanted.tempo
	}
	if wanted.chord != before.chord && wanted.chord.Kind != "" && (len(bar.Chords) == 0 || bar.Chords[0].At > 0) {
		bar.Chords = slices.Insert(bar.Chords, 0, wanted.chord)
	}
	if wanted.dynamic != before.dynamic && wanted.dynamic != "" && !opensWith(bar, score.Dynamic) {
		bar.Marks = slices.Insert(bar.Marks, 0, score.Mark{Kind: score.Dynamic, Text: wanted.dynamic})
	}
}

func settlePedal(bar *score.Bar, wanted, before bool) {
	if wanted == before || opensWith(bar, score.PedalDown, score.PedalChange, score.PedalUp) {
		return
	}
	mark := score.Mark{Kind: score.PedalUp}
	if wanted {
		mark.Kind = score.PedalDown
	}
	bar.Marks = slices.Insert(bar.Marks, 0, mark)
}

func opensWith(bar *score.Bar, kinds ...score.MarkKind) bool {
	return slices.ContainsFunc(bar.Marks, func(m score.Mark) bool { return m.At == 0 && slices.Contains(kinds, m.Kind) })
}

// dropCutHairpins removes those that run into, out of or across bars that are not printed.
func dropCutHairpins(bars []score.Bar, folded []bool) {
	var opened int
	var opening score.Mark
	for i := range bars {
		for _, m := range slices.Clone(bars[i].Marks) {
			switch {
			case m.Kind == score.Crescendo || m.Kind == score.Diminuendo:
				opened, opening = i, m
			case m.Kind == score.HairpinEnd && slices.Contains(folded[opened:i+1], true):
				remove(&bars[opened], opening)
				remove(&bars[i], m)
			}
		}
	}
}

func remove(bar *score.Bar, mark score.Mark) {
	bar.Marks = slices.DeleteFunc(bar.Marks, func(m score.Mark) bool { return m == mark })
}

// OnPage runs stages on the printed bars alone, as a reader meets them.
func OnPage(bars []score.Bar, printed []int, stages func(page []score.Bar)) {
	if printed == nil {
		stages(bars)
		return
	}
	var page []score.Bar
	var firsts []int
	for i, index := range printed {
		if index == len(page) {
			page, firsts = append(page, bars[i]), append(firsts, i)
		}
	}
	stages(page)
	restateClefs(page)
	for index, i := range firsts {
		bars[i] = page[index]
	}
}

// restateClefs opens a second ending with its clef, where the first has changed it.
func restateClefs(page []score.Bar) {
	for staff := range 2 {
		var clef, shared score.Clef // in force, and in force before the first ending
		for i := range page {
			changes := &page[i].Clefs[staff]
			if page[i].Repeat.Ending == 2 && clef != shared && (len(*changes) == 0 || (*changes)[0].At > 0) {
				*changes = slices.Insert(*changes, 0, score.ClefChange{Clef: clef})
			}
			for _, change := range *changes {
				clef = change.Clef
			}
			if page[i].Repeat.Ending != 1 {
				shared = clef
			}
		}
	}
}
