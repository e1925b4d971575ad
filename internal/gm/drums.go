package gm

// Keys of the drum kit.
const (
	LowKick       = 35
	Kick          = 36
	SideStick     = 37
	Snare         = 38
	ElectricSnare = 40
	ClosedHat     = 42
	PedalHat      = 44
	OpenHat       = 46
	Ride          = 51
)

// Drum is one sound of the kit, and how it is written.
type Drum struct {
	Name string
	// Step and Octave give its place on the staff, read as in the treble clef.
	Step   string
	Octave int
	Cross  bool // its head is an x
}

var drums = [...]Drum{
	{"Acoustic Bass Drum", "F", 4, false}, {"Bass Drum", "F", 4, false}, {"Side Stick", "C", 5, true}, {"Acoustic Snare", "C", 5, false},
	{"Hand Clap", "D", 5, true}, {"Electric Snare", "C", 5, false}, {"Low Floor Tom", "G", 4, false}, {"Closed Hi-Hat", "G", 5, true},
	{"High Floor Tom", "A", 4, false}, {"Pedal Hi-Hat", "D", 4, true}, {"Low Tom", "B", 4, false}, {"Open Hi-Hat", "E", 5, true},
	{"Low-Mid Tom", "D", 5, false}, {"High-Mid Tom", "E", 5, false}, {"Crash Cymbal", "A", 5, true}, {"High Tom", "F", 5, false},
	{"Ride Cymbal", "F", 5, true}, {"Chinese Cymbal", "C", 6, true}, {"Ride Bell", "F", 5, true}, {"Tambourine", "B", 4, true},
	{"Splash Cymbal", "B", 5, true}, {"Cowbell", "A", 4, true}, {"Crash Cymbal 2", "B", 5, true}, {"Vibraslap", "G", 4, true},
	{"Ride Cymbal 2", "F", 5, true}, {"High Bongo", "E", 5, false}, {"Low Bongo", "D", 5, false}, {"Muted High Conga", "B", 4, true},
	{"Open High Conga", "B", 4, false}, {"Low Conga", "A", 4, false}, {"High Timbale", "E", 5, false}, {"Low Timbale", "D", 5, false},
	{"High Agogo", "E", 5, true}, {"Low Agogo", "D", 5, true}, {"Cabasa", "B", 4, true}, {"Maracas", "B", 4, true},
	{"Short Whistle", "C", 6, false}, {"Long Whistle", "B", 5, false}, {"Short Guiro", "A", 4, true}, {"Long Guiro", "G", 4, true},
	{"Claves", "D", 5, true}, {"High Wood Block", "E", 5, true}, {"Low Wood Block", "D", 5, true}, {"Muted Cuica", "A", 4, true},
	{"Open Cuica", "A", 4, false}, {"Muted Triangle", "A", 5, true}, {"Open Triangle", "A", 5, false},
}

// DrumOf returns the sound of a key. One that General MIDI lacks stands on the middle line.
func DrumOf(key int) Drum {
	if key < LowKick || key >= LowKick+len(drums) {
		return Drum{"Percussion", "B", 4, false}
	}
	return drums[key-LowKick]
}
