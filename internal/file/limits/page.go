package limits

// The range of what can be asked of a page.
const (
	Transposition = 24 // semitones, up or down
	SmallestStaff = 12 // points: a pocket score
	LargestStaff  = 36 // large print
)
