package keyboard

import "math"

// semitones gives the white keys of an octave as steps above C.
var semitones = [7]int{0, 2, 4, 5, 7, 9, 11}

// whiteKey returns the semitones from place 0 to the white key whose left edge is at a place.
func whiteKey(place int) int {
	step := (place%7 + 7) % 7
	return (place-step)/7*12 + semitones[step]
}

// hasBlack reports whether a black key stands on the boundary at a place.
func hasBlack(place int) bool { return whiteKey(place)-whiteKey(place-1) == 2 }

// view is the two strips on which keys are measured.
type view struct {
	surface
	band, fronts *strip // across the black keys, and beyond them if the frame shows that
	layout       layout
}

func (s surface) view() view {
	v := view{surface: s, band: s.strip(0.25, 0.4, 0.55)}
	if s.showsFronts() {
		v.fronts = s.strip(frontNear, frontFar)
	}
	v.layout = v.measureLayout()
	return v
}

// whiteLevel returns the brightness of a white key at its lightest part, since a
// hand or a shadow may be on the rest.
func (v view) whiteLevel(place int) float64 {
	stem := v.layout.stem(place)
	level := v.band.level((stem.from+stem.to)/2, max((stem.to-stem.from)/4, 0.02))
	if v.fronts != nil {
		level = max(level, v.fronts.level(float64(place)+0.5, 0.2))
	}
	return level
}

// keyShare is the least brightness of a white key as a share of its inner neighbour's.
const keyShare = 0.5

// end walks outwards from a group and returns the place at which the keys stop.
// That is a fraction where the frame or a border cuts a key.
func (v view) end(from group, direction int) float64 {
	frame, outward := v.placeAt(0, 0), 0
	if direction > 0 {
		frame, outward = v.placeAt(float64(v.width), 0), 1
	}
	place := int(math.Floor(from.place() + float64(direction)*(float64(from.size())/2-0.25)))
	if from.size() == 2 {
		place = int(math.Floor(from.place())) + direction
	}
	white := from.white
	for {
		boundary := place + outward
		if float64(direction)*(frame-float64(boundary)) <= 0 {
			return frame
		}
		if !v.continues(boundary, place+direction, white) {
			return float64(boundary)
		}
		place += direction
		white = (white + min(v.whiteLevel(place), white)) / 2
	}
}

// continues reports whether there is a white key at next, across a boundary.
func (v view) continues(boundary, next int, white float64) bool {
	if v.whiteLevel(next) < keyShare*white {
		return false
	}
	if hasBlack(boundary) {
		black := v.layout.black(boundary)
		return v.band.level((black.from+black.to)/2, coreReach) < mostBlackness*white
	}
	return true
}
