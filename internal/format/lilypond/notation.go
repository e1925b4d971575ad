package lilypond

import (
	"fmt"
	"strconv"
	"strings"

	"vid2score/internal/format/printed"
	"vid2score/internal/gm"
	"vid2score/score"
)

// plainOctave is the octave that LilyPond writes with no mark: the one below middle C.
const plainOctave = 3

func noteName(n score.Name) string {
	return strings.ToLower(n.Letter()) + repeatBySign(n.Alter(), "s", "f")
}

func pitchName(p score.Pitch) string {
	return noteName(p.Name) + repeatBySign(p.Octave()-plainOctave, "'", ",")
}

func repeatBySign(count int, positive, negative string) string {
	if count < 0 {
		return strings.Repeat(negative, -count)
	}
	return strings.Repeat(positive, count)
}

func valueName(v score.Value) string { return strconv.Itoa(v.Unit) + strings.Repeat(".", v.Dots) }

// duration writes any length: as a value if there is one, else as a multiple.
func duration(length score.Ticks) string {
	for unit := 1; unit <= 64; unit *= 2 {
		for dots := range 2 {
			if v := (score.Value{Unit: unit, Dots: dots}); v.Length() == length {
				return valueName(v)
			}
		}
	}
	common := printed.GCD(length, score.Whole)
	return fmt.Sprintf("1*%d/%d", length/common, score.Whole/common)
}

// drumNames are LilyPond's for General MIDI's kit, in the order of its keys.
var drumNames = strings.Fields(`bda bd ss sna hc sne tomfl hh tomfh hhp toml hho tomml tommh cymca tomh cymra cymch rb tamb cyms cb cymcb
	vibs cymrb boh bol cghm cgho cgl timh timl agh agl cab mar whs whl guis guil cl wbh wbl cuim cuio trim trio`)

func drumName(key int) string {
	if key < gm.LowKick || key >= gm.LowKick+len(drumNames) {
		return "tt"
	}
	return drumNames[key-gm.LowKick]
}
