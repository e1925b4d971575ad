package strikes

import (
	"math"
	"slices"

	"vid2score/internal/sound/neural"
	"vid2score/internal/sound/transcribe/basicpitch"
	"vid2score/score"
)

// A string that rings on under the pedal sounds just like one whose key is
// held. So a length is chosen among the places where a written note can end,
// mostly from what the hands go on to play.

const (
	longestHold = 4.0 // seconds
	mostEndings = 16
	// longRest is the least gap between chords, in seconds, within which a note may also end.
	longRest = 0.9
	// rolled is how long a chord may take, in seconds.
	rolled = 0.06
	// handSpan is in semitones.
	handSpan = 12
	// leastHeld is the chance that a note needs to be held on. It is over a half
	// because a note too long costs the page a voice and ties.
	leastHeld = 0.55
)

// hold is a note's endings, and its chance of being held past each but the last.
type hold struct {
	endings []float64
	chances []float32
}

func (n Nets) hold(notes []Candidate, i int) hold {
	endings := Endings(notes, i)
	var features []float32
	for ending := range endings[1:] {
		features = AppendHold(features, notes, i, endings, ending)
	}
	chances, held := n.Hold.Apply(features).Data, float32(1)
	for j, odds := range chances {
		held *= neural.Sigmoid(odds)
		chances[j] = held
	}
	return hold{endings, chances}
}

func (h hold) past(seconds float64) float32 {
	passed, _ := slices.BinarySearch(h.endings, seconds+rolled)
	switch passed {
	case 0:
		return 1
	case len(h.endings):
		return 0
	}
	return h.chances[passed-1]
}

// Notes ends each chosen candidate where it is no longer likely to be held. What
// one hand strikes together is judged together, so that a chord stays one chord.
// A note's confidence is its chance.
func (n Nets) Notes(chosen []Candidate) []score.Note {
	notes := make([]score.Note, len(chosen))
	var holds []hold // of chosen[first:], as far as they are needed yet
	first := 0
	for i, c := range chosen {
		for ; chosen[first].Seconds < c.Seconds-rolled; first++ {
			holds = holds[1:]
		}
		for next := first + len(holds); next < len(chosen) && chosen[next].Seconds <= c.Seconds+rolled; next++ {
			holds = append(holds, n.hold(chosen, next))
		}
		released := func(at float64) bool {
			var held, mates float32
			for j, mate := range chosen[first:][:len(holds)] {
				if max(mate.Key-c.Key, c.Key-mate.Key) <= handSpan {
					held, mates = held+holds[j].past(at), mates+1
				}
			}
			return held < leastHeld*mates
		}
		endings := holds[i-first].endings
		end := endings[len(endings)-1]
		if j := slices.IndexFunc(endings, released); j >= 0 {
			end = endings[j]
		}
		notes[i] = score.Note{Pitch: basicpitch.LowestPitch + c.Key, Start: c.Seconds, End: end, Confidence: float64(c.Chance)}
	}
	return notes
}

// Endings returns the times at which a note may end, in order: the chords that
// follow, up to its key's next strike, and steps through long gaps between them.
func Endings(notes []Candidate, i int) (times []float64) {
	note := notes[i]
	last := note.Seconds
	for _, next := range append(slices.Clone(within(notes[i+1:], note.Seconds, longestHold)), Candidate{Seconds: note.Seconds + longestHold, Key: note.Key}) {
		if gap := next.Seconds - last; gap > longRest {
			for parts, part := math.Ceil(gap/longRest), 1.0; part < parts; part++ {
				times = append(times, last+gap*part/parts)
			}
		}
		if next.Seconds-last > rolled || next.Key == note.Key && times == nil {
			last, times = next.Seconds, append(times, next.Seconds)
		}
		if next.Key == note.Key || len(times) >= mostEndings {
			break
		}
	}
	return times
}

// AppendHold describes a note at one of its endings, for the network that says whether it is held past it.
func AppendHold(out []float32, notes []Candidate, i int, endings []float64, ending int) []float32 {
	note, at := &notes[i], endings[ending]
	age, onward, back := at-note.Seconds, longestHold, at-note.Seconds
	if ending+1 < len(endings) {
		onward = endings[ending+1] - at
	}
	if ending > 0 {
		back = at - endings[ending-1]
	}
	out = appendRegister(out, note.Key)
	out = append(out, logSeconds(age), logSeconds(onward), logSeconds(back), 1/float32(1+ending))
	for _, later := range [...]float64{-0.2, -0.06, 0.06, 0.15, 0.3, 0.6} {
		out = append(out, traced(&note.sounding, age+later)/255, (traced(&note.levels, age+later)-float32(note.levels[0]))/heardRange)
	}
	var before, with, between, then, after zones
	for _, other := range within(notes, note.Seconds+age/2, age/2+1) {
		switch interval := other.Key - note.Key; {
		case other.Seconds < note.Seconds-rolled:
			before.add(interval)
		case other.Seconds <= note.Seconds+rolled:
			with.add(interval)
		case other.Seconds < at:
			between.add(interval)
		case other.Seconds <= at+rolled:
			then.add(interval)
		default:
			after.add(interval)
		}
	}
	return append(out, slices.Concat(before[:], with[:], between[:], then[:], after[:])...)
}

func logSeconds(seconds float64) float32 { return float32(math.Log(seconds+0.03) / 3.6) }

func traced(trace *[len(traceFrames)]uint8, seconds float64) float32 {
	age := min(max(seconds/frameSeconds, float64(traceFrames[0])), float64(traceFrames[len(traceFrames)-1]))
	i, _ := slices.BinarySearch(traceFrames[1:], int(math.Ceil(age)))
	share := (float32(age) - float32(traceFrames[i])) / float32(traceFrames[i+1]-traceFrames[i])
	return float32(trace[i])*(1-share) + float32(trace[i+1])*share
}

// zoneEdges part intervals by what a hand can span.
var zoneEdges = [...]int{-25, -17, -13, -12, -8, -5, -3, -1, 0, 2, 4, 7, 11, 12, 16, 24}

// zones counts notes by their interval from another, with ever less weight.
type zones [len(zoneEdges) + 1]float32

func (z *zones) add(interval int) {
	zone, _ := slices.BinarySearch(zoneEdges[:], interval)
	z[zone] += (1 - z[zone]) / 2
}
