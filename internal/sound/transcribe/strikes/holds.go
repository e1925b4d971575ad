package strikes

import (
	"math"
	"slices"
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
)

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
