package fingering

import "slices"

// write prints fingers as a teacher does: where the hand starts, crosses, stretches
// or moves, and not in a bar that repeats the one before.
func write(moments []moment, path []grip) {
	var under [fingers + 1]int // the key that each finger last played, since the hand last moved
	var before []int           // the keys and fingers of the last bar
	for from, to := 0, 0; from < len(moments); from = to {
		var bar []int
		for ; to < len(moments) && moments[to].bar == moments[from].bar; to++ {
			for k, key := range moments[to].keys {
				bar = append(bar, key.outward, path[to][min(k, fingers-1)])
			}
		}
		for i := from; i < to; i++ {
			m, g := &moments[i], path[i]
			if g[0] == 0 {
				continue
			}
			plain := !m.fresh && follows(&moments[i-1], m, path[i-1], g, under)
			if !plain && !slices.Equal(bar, before) && !bareOctave(m, g) {
				show(m, g)
			}
			for k, key := range m.keys {
				under[g[k]] = key.outward
			}
		}
		before = bar
	}
}

func show(m *moment, g grip) {
	for k, key := range m.keys {
		if !key.held {
			key.head.Finger = g[k]
		}
	}
}

// bareOctave reports whether a moment is an octave with the only fingers that anyone would use.
func bareOctave(m *moment, g grip) bool {
	return len(m.keys) == 2 && m.keys[1].outward-m.keys[0].outward == octave && !m.keys[0].held && !m.keys[1].held && g == grip{thumb, fingers}
}

// follows reports whether a player would find a grip unaided: with no crossing,
// each finger is on the key that it last played, or a step a finger from the last note.
// A chord that keeps its shape and fingers needs no telling either.
func follows(a, b *moment, from, to grip, under [fingers + 1]int) bool {
	if from[0] == 0 {
		return false
	}
	if len(b.keys) > 1 && from == to && steps(a.keys[0], a.keys[len(a.keys)-1]) == steps(b.keys[0], b.keys[len(b.keys)-1]) {
		return true
	}
	for k, key := range b.keys {
		inOrder := false // with some key of the moment before
		inPosition := key.held || under[to[k]] == key.outward
		for j, old := range a.keys {
			apart := steps(old, key)
			inOrder = inOrder || apart*(to[k]-from[j]) > 0 || apart == 0 && to[k] == from[j]
			inPosition = inPosition || apart == to[k]-from[j]
		}
		if !inOrder || !inPosition {
			return false
		}
	}
	return true
}

// steps returns how many lines and spaces outward one key is from another.
func steps(from, to key) int {
	apart := to.head.Pitch.Degree() - from.head.Pitch.Degree()
	if from.outward < 0 || to.outward < 0 {
		return -apart
	}
	return apart
}
