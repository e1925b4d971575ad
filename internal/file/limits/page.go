package limits

// The range of what can be asked of a page.
const (
	Transposition               = 24     // semitones, up or down
	SmallestStaff, LargestStaff = 12, 36 // points: from a pocket score to large print
)
