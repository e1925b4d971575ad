package keyboard

import "math"

// Depths at which the fronts of the white keys are sampled: clear of the black
// keys' tips and shadows, and short of most lettering.
const (
	frontNear = 1.12
	frontFar  = 1.22
)

func (s surface) white() float64 { return medianOf(s.groups, func(g group) float64 { return g.white }) }

func (s surface) showsFronts() bool { return s.holdsRow(s.y(s.middle(), frontNear)) }

// frontness scores how much the picture beyond depth 1 looks like white keys:
// 1 for their brightness, and up to 1 more for the lines between them.
func (s surface) frontness() float64 {
	const (
		unseen    = 0.5  // beyond the frame may be anything
		clearSeam = 0.08 // share of the white level
	)
	if !s.showsFronts() {
		return unseen
	}
	st := s.strip(frontNear)
	level := medianOf(s.innerKeys(), func(place float64) float64 { return st.level(place+0.5, coreReach) })
	return min(level/s.white(), 1) * (1 + min(s.seamDepth(st)/(clearSeam*s.white()), 1))
}

// oriented turns the surface over if the white keys reach out above the black ones.
func (s surface) oriented() surface {
	const margin = 0.3 // of frontness; nearly all keyboards are upright
	if other := s.flipped(); other.frontness() > s.frontness()+margin {
		return other
	}
	return s
}

// frontEdge returns the depth at which the white keys end.
func (s surface) frontEdge() float64 {
	const (
		deepest    = 2.6 // no white key is longer, in black keys
		leastShare = 0.6 // of the fronts' level, at which they have ended
	)
	places := s.innerKeys()
	levelAt := func(depth float64) float64 {
		// Beside the middle of a key, where letters are.
		return medianOf(places, func(place float64) float64 { return max(s.level(place+0.25, depth), s.level(place+0.75, depth)) })
	}
	front, depth := levelAt(frontNear), frontNear
	step := max(1/math.Abs(s.length()), 0.01)
	for depth < deepest && s.holdsRow(s.y(s.middle(), depth)) && levelAt(depth) >= leastShare*front {
		depth += step
	}
	return depth
}

// hasKeys tells keys from notes, stripes and print that happen to fall in twos
// and threes: black keys are long, and white ones go on beyond them.
func (s surface) hasKeys() bool {
	const (
		leastLength    = 0.8 // of black keys, in white-key widths
		leastFrontness = 0.5
	)
	return math.Abs(s.length()) >= leastLength*s.groups.key() && s.frontness() >= leastFrontness
}
