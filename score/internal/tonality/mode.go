package tonality

// A loop such as Am F C G has the same notes in either mode, and only where it
// starts and ends tells them apart. These gains stand against the misfit of an average bar.
const (
	opensOnTonic   = 0.1
	phrasesOnTonic = 0.3 // if every fourth bar stands on it
	closesOnTonic  = 0.6
	statedMinor    = 0.35
)

// wholeVote is the most that one bar can say, so a chromatic episode does not outweigh the rest.
const wholeVote = 0.8

// soundsMinor chooses between the two modes of a signature.
func soundsMinor(bars []evidence, fifths int, stated bool) bool {
	major := centre(mod12(fifths))
	minor := major + 12
	lead := anchorage(bars, minor.tonic()) - anchorage(bars, major.tonic())
	for i := range bars {
		lead += min(max(bars[i].misfit[major]-bars[i].misfit[minor], -wholeVote), wholeVote) / float64(len(bars))
	}
	if stated {
		lead += statedMinor
	}
	return lead > 0
}

// anchorage returns the gain for a key note by where it is in the bass.
func anchorage(bars []evidence, tonic int) float64 {
	gain, phrases := 0.0, (len(bars)+3)/4
	for phrase := range phrases {
		if bars[4*phrase].bass == tonic {
			gain += phrasesOnTonic / float64(phrases)
		}
	}
	if bars[0].bass == tonic {
		gain += opensOnTonic
	}
	if closingNote(bars) == tonic {
		gain += closesOnTonic
	}
	return gain
}
