package form

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sort"

	"vid2score/score"
)

// A stretch is aligned with the rest of its performance by a beam search. Each
// track pairs its onsets with those of one other place, and follows the ratio of
// their tempos as it goes. The other place may hold more notes, such as the other hand's.
const (
	// An onset may miss its predicted time by slackSeconds, and by slackShare of the time since the last.
	slackSeconds, slackShare = 0.06, 0.4
	// widestRatio of tempos allows a pass at a quarter of the speed.
	widestRatio = 4.5
	// likeTempo is the ratio within which two tracks will meet the same fate.
	likeTempo = 1.15
	// settling is the seconds of music that give a first ratio of tempos.
	settling = 0.3
	// memory is the weight that the ratio so far keeps at each onset.
	memory = 0.88
	// An onset that is found scores 1, less up to timingCost. One that is not costs missCost.
	timingCost, missCost = 0.5, 2.0
	// A track is lost once it falls this far below its best: six onsets in a row, or two at the start.
	lostAfter, lostAtFirst = 12.0, 5.0
	// seedOnsets may each start a track, since the first notes may be misread.
	seedOnsets = 4
	// leastFound is the share of a copy's notes that are in the original. Both may have 5% misread.
	leastFound = 0.85
	// fewestOnsets make a phrase.
	fewestOnsets = 6
	// narrowestBeam is the tracks kept once the wrong starts have died out.
	narrowestBeam = 64
	// mostSteps of tracks bound the time on music that is alike everywhere. After that no copy is found.
	mostSteps = 12_000_000
	// echoSteps is what an echo counts for, as it is kept and looked at again.
	echoSteps = 50
)

// keys has a bit for each MIDI pitch.
type keys [2]uint64

func (k keys) and(other keys) keys { return keys{k[0] & other[0], k[1] & other[1]} }
func (k keys) or(other keys) keys  { return keys{k[0] | other[0], k[1] | other[1]} }
func (k keys) count() int          { return bits.OnesCount64(k[0]) + bits.OnesCount64(k[1]) }

// onset is the notes that are struck together.
type onset struct {
	at          float64
	keys        keys
	near        keys // with its close neighbours', since a spread chord is not always cut alike
	notesBefore int
	doubtful    bool
}

func onsetsOf(notes []score.Note, doubts spans) (onsets []onset) {
	for i, note := range InOrder(notes) {
		if i == 0 || note.Start-onsets[len(onsets)-1].at > chordSpread {
			onsets = append(onsets, onset{at: note.Start, notesBefore: i, doubtful: doubts.hold(note.Start)})
		}
		onsets[len(onsets)-1].keys[note.Pitch>>6&1] |= 1 << (note.Pitch & 63)
	}
	for i := range onsets {
		for _, other := range onsets[max(i-1, 0):min(i+2, len(onsets))] {
			if math.Abs(other.at-onsets[i].at) <= 2*chordSpread {
				onsets[i].near = onsets[i].near.or(other.keys)
			}
		}
	}
	return onsets
}

// track is one alignment of a copy, as far as it has got.
type track struct {
	first, last    int     // onsets of the original
	began, paired  int     // the onsets of the copy that were paired with them
	here, there    float64 // recent seconds of the copy, and of the original
	score, floor   float64 // it is lost below floor
	found, counted int     // notes of the copy
	rival          int     // while a beam is built: the index of another track that paired the same onsets, or -1
}

// echo says that the onsets from one stop up to another are also played elsewhere.
type echo struct {
	from, to    int // onsets, without to
	first, last int // of the original
	score       float64
	slowness    float64 // its length as a multiple of the original's
}

type aligner struct {
	onsets []onset
	doubts spans
	isStop []bool // by onset, and true after the last
	steps  int
	slot   []int // by onset of the original: where in the next beam its track may be
}

// echoes returns every echo that starts at an onset, in order of their ends.
func (a *aligner) echoes(from int) (found []echo) {
	var beam, next []track
	for i := from; i < len(a.onsets) && a.steps < mostSteps; i++ {
		age := i - from
		if age >= seedOnsets && len(beam) == 0 {
			break
		}
		next = next[:0]
		for _, t := range beam {
			next = a.advance(next, t, from, i)
		}
		if age < seedOnsets {
			next = a.seed(next, from, i)
		}
		a.steps += len(beam)
		beam, next = strongest(next, max(narrowestBeam, 4*len(a.onsets)/(1+age*age))), beam
		if !a.isStop[i+1] {
			continue
		}
		a.steps += echoSteps * len(beam)
		for _, t := range beam {
			if t.paired-t.began+1 >= fewestOnsets && t.last > t.first && float64(t.found) >= leastFound*float64(t.counted) {
				slowness := (a.onsets[t.paired].at - a.onsets[t.began].at) / (a.onsets[t.last].at - a.onsets[t.first].at)
				found = append(found, echo{from, i + 1, t.first, t.last, t.score, slowness})
			}
		}
	}
	return found
}

func strongest(beam []track, width int) []track {
	if len(beam) > width {
		slices.SortFunc(beam, func(a, b track) int {
			return cmp.Or(cmp.Compare(b.score, a.score), a.last-b.last, a.paired-b.paired)
		})
	}
	return beam[:min(len(beam), width)]
}

// seed starts a track wherever else onset i is played.
func (a *aligner) seed(beam []track, from, i int) []track {
	own := a.onsets[i]
	skipped := -missCost / 2 * float64(i-from)
	for j := range a.onsets {
		if found := own.keys.and(a.onsets[j].near).count(); found > 0 && (j < from || j > i) {
			beam = a.offer(beam, track{
				first: j, last: j, began: i, paired: i, score: skipped + gain(found, own.keys.count()), floor: -lostAtFirst,
				found: found, counted: own.keys.count() + own.notesBefore - a.onsets[from].notesBefore,
			})
		}
	}
	return beam
}

func gain(found, of int) float64 { return (1+missCost)*float64(found)/float64(of) - missCost }

// advance adds to the beam each way in which a track can take onset i.
func (a *aligner) advance(beam []track, t track, from, i int) []track {
	limit := len(a.onsets)
	if t.first < from {
		limit = from
	} else if t.first <= i {
		return beam // the copy has run into its original
	}
	own, notes := a.onsets[i], a.onsets[i].keys.count()
	since, base := own.at-a.onsets[t.paired].at, a.onsets[t.last].at
	settled := t.here >= settling
	expected, least, most := since, since/widestRatio-slackSeconds, since*widestRatio+slackSeconds
	if settled {
		expected *= min(max(t.there/t.here, 1/widestRatio), widestRatio)
		least, most = expected*(1-slackShare)-slackSeconds, expected*(1+slackShare)+slackSeconds
	}
	sure := false
	for j := a.firstFrom(t.last, base+least); j < limit && a.onsets[j].at-base <= most; j++ {
		a.steps++
		found := own.keys.and(a.onsets[j].near).count()
		if found == 0 {
			continue
		}
		took, off := a.onsets[j].at-base, 0.5
		if settled {
			off = math.Abs(took-expected) / (most - expected)
		}
		on := t
		on.last, on.paired, on.here, on.there = j, i, t.here+since, t.there+took
		if on.here > 2*settling/memory {
			on.here, on.there = on.here*memory, on.there*memory
		}
		on.score += gain(found, notes) - timingCost*off
		on.floor = max(on.floor, on.score-lostAfter)
		on.found, on.counted = t.found+found, t.counted+notes
		beam = a.offer(beam, on)
		sure = sure || found == notes && off < 0.3
	}
	if !own.doubtful && !a.doubts.hold(base+expected) {
		t.score, t.counted = t.score-missCost, t.counted+notes
	}
	if !sure && t.score >= t.floor {
		beam = append(beam, t)
	}
	return beam
}

// firstFrom returns the first onset, from j on, that is not before a moment.
func (a *aligner) firstFrom(j int, t float64) int {
	const nearby = 8
	for end := min(j+nearby, len(a.onsets)); j < end; j++ {
		if a.onsets[j].at >= t {
			return j
		}
	}
	return j + sort.Search(len(a.onsets)-j, func(k int) bool { return a.onsets[j+k].at >= t })
}

// offer adds a track that has just paired two onsets, unless a better one has
// paired the same at a like tempo. Repeated notes can be paired at several.
func (a *aligner) offer(beam []track, t track) []track {
	if t.score < t.floor {
		return beam
	}
	t.rival = a.slot[t.last]
	if t.rival >= len(beam) || beam[t.rival].last != t.last || beam[t.rival].paired != t.paired {
		t.rival = -1
	}
	for k := t.rival; k >= 0; k = beam[k].rival {
		own, other := t.there*beam[k].here, beam[k].there*t.here
		if max(own, other) > likeTempo*min(own, other) {
			continue
		}
		if t.score > beam[k].score {
			t.rival = beam[k].rival
			beam[k] = t
		}
		return beam
	}
	a.slot[t.last] = len(beam)
	return append(beam, t)
}
