// Package gm holds what General MIDI fixes: its instruments and its drums.
package gm

import "strings"

// Programs is the number of instruments, which count from 0.
const Programs = 128

var names = strings.FieldsFunc(`Piano,Bright Piano,Electric Grand,Honky-tonk Piano,Electric Piano,Electric Piano 2,Harpsichord,Clavinet
Celesta,Glockenspiel,Music Box,Vibraphone,Marimba,Xylophone,Tubular Bells,Dulcimer
Drawbar Organ,Percussive Organ,Rock Organ,Church Organ,Reed Organ,Accordion,Harmonica,Tango Accordion
Nylon Guitar,Steel Guitar,Jazz Guitar,Clean Guitar,Muted Guitar,Overdriven Guitar,Distortion Guitar,Guitar Harmonics
Acoustic Bass,Fingered Bass,Picked Bass,Fretless Bass,Slap Bass,Slap Bass 2,Synth Bass,Synth Bass 2
Violin,Viola,Cello,Contrabass,Tremolo Strings,Pizzicato Strings,Harp,Timpani
Strings,Slow Strings,Synth Strings,Synth Strings 2,Choir,Voice,Synth Voice,Orchestra Hit
Trumpet,Trombone,Tuba,Muted Trumpet,French Horn,Brass Section,Synth Brass,Synth Brass 2
Soprano Sax,Alto Sax,Tenor Sax,Baritone Sax,Oboe,English Horn,Bassoon,Clarinet
Piccolo,Flute,Recorder,Pan Flute,Blown Bottle,Shakuhachi,Whistle,Ocarina
Square Lead,Sawtooth Lead,Calliope Lead,Chiff Lead,Charang Lead,Voice Lead,Fifths Lead,Bass and Lead
New Age Pad,Warm Pad,Polysynth Pad,Choir Pad,Bowed Pad,Metallic Pad,Halo Pad,Sweep Pad
Rain,Soundtrack,Crystal,Atmosphere,Brightness,Goblins,Echoes,Sci-fi
Sitar,Banjo,Shamisen,Koto,Kalimba,Bagpipe,Fiddle,Shanai
Tinkle Bell,Agogo,Steel Drums,Woodblock,Taiko,Melodic Tom,Synth Drum,Reverse Cymbal
Fret Noise,Breath Noise,Seashore,Bird Tweet,Telephone,Helicopter,Applause,Gunshot`, func(r rune) bool { return r == ',' || r == '\n' })

// Name returns an instrument's name.
func Name(program int) string { return names[program] }

// Some of the instruments.
const (
	Piano                               = 0
	ElectricPiano                       = 4
	NylonGuitar                         = 24
	SteelGuitar                         = 25
	JazzGuitar                          = 26
	CleanGuitar                         = 27
	AcousticBass                        = 32
	FingeredBass                        = 33
	Contrabass                          = 43
	Harp                                = 46
	Strings                             = 48
	Voice                               = 53
	firstOrgan, lastOrgan, lastKeyboard = 16, 21, 8
	lastBass                            = 39
)

// TwoHanded reports whether an instrument is written on a grand staff.
func TwoHanded(program int) bool {
	return program <= lastKeyboard || program >= firstOrgan && program <= lastOrgan || program == Harp
}

// Guitar reports whether an instrument is one, which sounds an octave under its treble clef.
func Guitar(program int) bool { return program >= NylonGuitar && program < AcousticBass }

// Bass reports whether an instrument is one, which sounds an octave under its bass clef.
func Bass(program int) bool {
	return program >= AcousticBass && program <= lastBass || program == Contrabass
}
