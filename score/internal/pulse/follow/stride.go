package follow

import "math"

// stride is a move from one onset to a later one, taken as so many steps.
type stride struct {
	from, steps int
	tempo       float64     // the log of a step's length, relative to the plan's
	sharpness   float64     // 1 over the spread of that
	odds        float64     // all that does not depend on the path before
	resumes     float64     // the log odds of its tempo as a return to the plan's, whatever went before
	rhythm      uint64      // a short name for the rhythm of its last step
	repeats     *[4]float64 // see prior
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
	// knownPull replaces the manner's pull where the tempo is known.
	knownPull = 30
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

func (s *search) stride(i, j, steps int) stride {
	seconds := s.times[j] - s.times[i]
	step := seconds / float64(steps)
	st := stride{from: i, steps: steps, tempo: math.Log(step / s.Seconds), sharpness: 1 / s.manner.spread(seconds)}
	astray := st.tempo
	cost := s.manner.pull * min(astray*astray, 1) // bounded, so that a long pause stays possible
	if s.Known != nil && s.Known[j] > 0 && s.Known[i] == s.Known[j] {
		astray = math.Log(step / s.Known[j])
		if astray < 0 || !s.pauses(i, j) { // a fermata may last whole beats, and so hide in a steady stretch
			cost = knownPull * astray * astray
		}
	}
	st.odds = s.manner.peak + quickLog(st.sharpness/seconds) - cost*float64(steps)
	st.resumes = s.manner.resumes + s.manner.changeOdds(astray*st.sharpness)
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
	st.repeats = &last.prior.repeats
	return st
}
