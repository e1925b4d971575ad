package onset

// scaleFit says how well each semitone above the tonic suits a major key or its relative minor.
var scaleFit = chroma{1.2, -1, 1, -1, 1.2, 0.9, -0.6, 1, -0.3, 1.1, -0.8, 0.9}

// markKeys gives each onset the major key whose scale best holds the notes of some bars on each side.
func markKeys(onsets []Onset) {
	const around = 80 // onsets
	var fits chroma   // by tonic
	count := func(i int, sign float64) {
		if i < 0 || i >= len(onsets) {
			return
		}
		for _, n := range onsets[i].Notes {
			for degree, fit := range scaleFit {
				fits[pitchClass(n.Pitch-degree)] += sign * fit
			}
		}
	}
	const rounding = 1e-6
	tonic := 0
	for i := -around; i < len(onsets); i++ {
		count(i+around, 1)
		count(i-around-1, -1)
		for other, fit := range fits {
			if fit > fits[tonic]+rounding {
				tonic = other
			}
		}
		if i >= 0 {
			onsets[i].tonic = tonic
		}
	}
}

// AppendDegrees adds a feature for each semitone above the tonic: whether it is struck.
func (o *Onset) AppendDegrees(row []float64) []float64 {
	var struck chroma
	for _, n := range o.Notes {
		struck[pitchClass(n.Pitch-o.tonic)] = 1
	}
	return append(row, struck[:]...)
}

// AppendOuterNotes adds features for each hand's outer note: its degree, its
// register, and the intervals by which it comes and goes.
func (o *Onset) AppendOuterNotes(row []float64) []float64 {
	usual := [...]int{72, 46} // pitches, by staff
	for staff, t := range o.hands {
		var degree chroma
		var register float64
		if t.count > 0 {
			degree[pitchClass(t.pitch-o.tonic)], register = 1, float64(t.pitch-usual[staff])/12
		}
		row = append(append(row, degree[:]...), register, squashed(t.rise), squashed(t.nextRise))
	}
	return row
}

// squashed turns semitones into a feature between -2 and 2.
func squashed(semitones int) float64 {
	return 2 * float64(semitones) / float64(fifth+max(semitones, -semitones))
}
