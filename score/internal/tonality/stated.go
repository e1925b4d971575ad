package tonality

import (
	"cmp"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

const (
	// statedSlack is how much worse a stated signature may fit than the one
	// that was found, for each bar: about one foreign eighth note in eight bars.
	statedSlack = 0.1
	// earlyOnset, in seconds, lets a note played just ahead of a key event count under it.
	earlyOnset = 0.05
	mostFifths = 7
)

// statedSections returns the bars under each of a file's key signatures. A
// file that only ever says C major says nothing: every recorder writes that.
func statedSections(bars []score.Bar, notes []piece.Note, p score.Performance) []section {
	if !slices.ContainsFunc(p.Stated.Keys, func(k score.StatedKey) bool { return k.Key != score.Key{} }) {
		return nil
	}
	keys := slices.SortedStableFunc(slices.Values(p.Stated.Keys), func(a, b score.StatedKey) int { return cmp.Compare(a.At, b.At) })
	var sections []section
	next := 0
	for _, k := range keys {
		for next < len(notes) && p.Notes[notes[next].Source].Start < k.At-earlyOnset {
			next++
		}
		if next == len(notes) {
			break
		}
		first := 0
		if next > 0 {
			first = barFrom(bars, notes[next-1].On, notes[next].On)
		}
		if last := len(sections) - 1; last >= 0 {
			if sections[last].key == k.Key {
				continue
			}
			sections[last].end = first
		}
		sections = append(sections, section{first, len(bars), k.Key})
	}
	return sections
}

// barFrom returns the first bar under a signature stated between two onsets.
// One stated in mid-bar, for an upbeat, takes effect at the next bar line.
func barFrom(bars []score.Bar, before, after score.Ticks) int {
	return max(piece.BarAt(bars, before)+1, piece.BarAt(bars, after))
}

func (s section) applyIfAgreed(bars []score.Bar, heard []evidence) {
	if max(s.key.Fifths, -s.key.Fifths) > mostFifths {
		return
	}
	stated, excess := mod12(s.key.Fifths), 0.0
	for i := s.first; i < s.end; i++ {
		misfit, found := &heard[i].misfit, mod12(bars[i].Key.Fifths)
		excess += min(misfit[stated], misfit[stated+12]) - min(misfit[found], misfit[found+12])
	}
	if excess <= statedSlack*float64(s.length()) {
		s.apply(bars)
	}
}

// statesMinor has no counterpart for major, which many programs write whatever the mode.
func statesMinor(keys []score.StatedKey, fifths int) bool {
	return slices.ContainsFunc(keys, func(k score.StatedKey) bool { return k.Key == score.Key{Fifths: fifths, Minor: true} })
}
