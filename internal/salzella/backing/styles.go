package backing

import "vid2score/internal/gm"

// A pattern has a word for each of four beats, which is cut into as many equal parts as it has
// letters. In the bass, r is the root, t the third, f the fifth and w a step into the next root.
// Elsewhere any letter strikes. A hyphen holds the last note on, and a dot is a rest.
// It serves bars of any length, from its start. A bar of three takes the second beat twice, as a waltz does.
type pattern struct{ simple, compound string }

type style struct {
	chordsName        string
	chords, bass      int // instruments
	comping, bassLine pattern
	drums             []drumLine
}

type drumLine struct {
	key, velocity int
	pattern
}

var styles = map[string]style{
	"rock": {"Guitar", gm.CleanGuitar, gm.FingeredBass, pattern{"x -x - x", "x x-x x x-x"}, pattern{"rr rr rr rr", "r-r r-r r-r r-r"}, []drumLine{
		{gm.ClosedHat, 64, pattern{"xx xx xx xx", "xxx xxx xxx xxx"}},
		{gm.Snare, 84, pattern{". x . x", ". x . x"}},
		{gm.Kick, 88, pattern{"x . xx .", "x ..x x ."}},
	}},
	"ballad": {"Strings", gm.Strings, gm.FingeredBass, pattern{"x - - -", "x - - -"}, pattern{"r -r f -", "r --r f -"}, []drumLine{
		{gm.ClosedHat, 44, pattern{"xx xx xx xx", "xxx xxx xxx xxx"}},
		{gm.SideStick, 64, pattern{". x . x", ". x . x"}},
		{gm.Kick, 68, pattern{"x . x .", "x . x ."}},
	}},
	"jazz": {"Guitar", gm.JazzGuitar, gm.AcousticBass, pattern{"x .x . .", "x ..x . ."}, pattern{"r t f w", "r t f w"}, []drumLine{
		{gm.Ride, 64, pattern{"x xx x xx", "x x.x x x.x"}},
		{gm.PedalHat, 56, pattern{". x . x", ". x . x"}},
	}},
	"waltz": {"Guitar", gm.NylonGuitar, gm.AcousticBass, pattern{". x . x", ".xx .xx .xx .xx"}, pattern{"r . f .", "r.. f.. r.. f.."}, []drumLine{
		{gm.ClosedHat, 52, pattern{". x . x", ".xx .xx .xx .xx"}},
		{gm.Kick, 68, pattern{"x . x .", "x x x x"}},
	}},
}
