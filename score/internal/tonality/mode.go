package tonality

// A loop such as Am F C G has the same notes in either mode, and only where it
// starts and ends tells them apart. These gains stand against the misfit of an average bar.
const (
	opensOnTonic   = 0.1
	phrasesOnTonic = 0.3 // if every fourth bar stands on it
	closesOnTonic  = 0.6
	statedMinor    = 0.35
)

// soundsMinor chooses between the two modes of a signature.
func soundsMinor(bars []evidence, fifths int, stated bool) bool {
	fit := func(c centre) float64 {
		gain := 0.0
		for i := range bars {
			gain -= bars[i].misfit[c] / float64(len(bars))
			if i%4 == 0 && bars[i].bass == c.tonic() {
				gain += phrasesOnTonic / float64((len(bars)+3)/4)
			}
		}
		if bars[0].bass == c.tonic() {
			gain += opensOnTonic
		}
		if last := &bars[len(bars)-1]; last.closes && last.bass == c.tonic() {
			gain += closesOnTonic
		}
		if stated && c.minor() {
			gain += statedMinor
		}
		return gain
	}
	major := centre(mod12(fifths))
	return fit(major+12) > fit(major)
}
