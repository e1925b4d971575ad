package follow

import "math"

// stride is a move from one onset to a later one, taken as so many steps.
type stride struct {
	from, steps int
	tempo       float64 // the log of a step's length, relative to the plan's
	sharpness   float64 // 1 over the spread of that
	odds        float64 // all that does not depend on the path before
	rhythm      uint64  // a short name for the rhythm of its last step
	// repeats is the log odds of that rhythm when it is new, that of the step
	// before, that of the bar before, or both.
	repeats [4]float64
}

const (
	// fastest and slowest bound a step's length, as multiples of the plan's.
	fastest, slowest = 0.56, 2.1
	// fewOnsets bounds the onsets in a stride that passes over silent steps.
	fewOnsets = 7
	// A rest or pause is tried as up to restChoices steps more or fewer than its
	// length suggests, and as about longestRest at most.
	restChoices, longestRest = 8, 96
	// mostOnsets bounds the onsets in any stride, and with that the time taken.
	mostOnsets = 40
	rhythmBits = 5
)

// stridesTo appends the strides that may end at an onset. Every onset that is
// not among the first has at least one.
func (s *search) stridesTo(j int, strides []stride) []stride {
	for i := j - 1; i >= 0 && j-i <= mostOnsets; i-- {
		length := (s.times[j] - s.times[i]) / s.Seconds
		if length > slowest && j-i > fewOnsets && len(strides) > 0 {
			break
		}
		if s.starts[i] == s.starts[i+1] || length < fastest && j-i < mostOnsets {
			continue
		}
		usual := int(min(length, longestRest))
		fewest, most := max(usual-restChoices, 1), max(int(min(length/fastest, float64(usual+restChoices))), 1)
		if j-i > fewOnsets {
			most = fewest
		}
		for steps := fewest; steps <= most; steps++ {
			held := length/float64(steps) > slowest
			if held && len(strides) > 0 && !s.pauses(i, j) || s.hidesStep(i, j, steps) && len(strides) > 0 {
				continue
			}
			strides = append(strides, s.stride(i, j, steps))
		}
	}
	return strides
}

// pauses reports whether most of the time between two onsets is one wait.
func (s *search) pauses(i, j int) bool {
	for k := i; k < j; k++ {
		if s.times[k+1]-s.times[k] > 0.7*(s.times[j]-s.times[i]) {
			return true
		}
	}
	return false
}

// hidesStep reports whether a stride passes over an onset that lies on one of
// its steps, so that two shorter strides say the same.
func (s *search) hidesStep(i, j, steps int) bool {
	const onStep = 0.13 // of a step: half way to the nearest sixteenth
	for _, t := range s.times[i+1 : j] {
		x := (t - s.times[i]) / (s.times[j] - s.times[i]) * float64(steps)
		if n := math.Round(x); n > 0 && int(n) < steps && math.Abs(x-n) < onStep {
			return true
		}
	}
	return false
}

// Shares of steps whose rhythm is that of the step before, and of the bar before.
var likeLast, likeBar = 0.25, 0.25

func (s *search) stride(i, j, steps int) stride {
	seconds := s.times[j] - s.times[i]
	step := seconds / float64(steps)
	st := stride{from: i, steps: steps, tempo: math.Log(step / s.Seconds), sharpness: 1 / s.manner.spread(seconds)}
	st.odds = s.manner.peak + math.Log(st.sharpness/seconds) - s.manner.pull*min(st.tempo*st.tempo, 1)*float64(steps)
	var last division
	for n, from := 0, i+1; n < steps; n++ {
		start, to := s.times[i]+float64(n)*step, from
		for to < j && (s.times[to] < start+step || n == steps-1) {
			st.odds += s.accents.off[to]
			to++
		}
		last = s.divide(from, to, start, step)
		st.odds += last.odds
		from = to
	}
	st.rhythm = last.name * 0x9E3779B97F4A7C15 >> (64 - rhythmBits) // Fibonacci hashing
	fresh, surprise := 1-likeLast-likeBar, min(math.Exp(-last.prior), 1<<rhythmBits)
	for k, share := range [...]float64{0, likeLast, likeBar, likeLast + likeBar} {
		st.repeats[k] = quickLog(1+share*surprise/fresh) + math.Log(fresh)
	}
	return st
}
