package sound

import (
	"slices"

	"vid2score/internal/sound/touch"
	"vid2score/score"
)

const (
	// doubtful is the confidence under which a note is marked, and confirmed that of one which was then heard.
	doubtful, confirmed = 0.5, 0.8
)

// witness confirms the doubtful notes that are clearly heard, and removes those
// that clearly are not. The cues' indices are no good afterwards.
func (c cues) witness(p *score.Performance, heard touch.Touch) (confirmations, denials int) {
	denied := make([]bool, len(p.Notes))
	for i, one := range c {
		switch evidence := heard.Evidence[i]; {
		case one.Confidence >= doubtful:
		case evidence > touch.Confirms:
			p.Notes[one.index].Confidence = confirmed
			confirmations++
		case evidence < touch.Denies && c.voiceSounds(i, heard.Evidence) && !inDoubt(*p, p.Notes[one.index].Start):
			denied[one.index] = true
			denials++
		}
	}
	kept := p.Notes[:0]
	for i, n := range p.Notes {
		if !denied[i] {
			kept = append(kept, n)
		}
	}
	p.Notes = slices.Clip(kept)
	return confirmations, denials
}

// inDoubt reports whether a moment lies in a doubt, where a true note may have been seen at a wrong time.
func inDoubt(p score.Performance, at float64) bool {
	return slices.ContainsFunc(p.Doubts, func(d score.Doubt) bool { return d.Start <= at && at <= d.End })
}

// voiceSounds reports whether the sure notes around a cue are heard, in its
// hand. A lesson may mute one hand, and a note's silence then proves nothing.
func (c cues) voiceSounds(i int, evidence []float32) bool {
	const neighbours, fewest, leastShare = 16, 3, 0.8
	var sure, heard float64
	for j := max(i-neighbours, 0); j < min(i+neighbours+1, len(c)); j++ {
		if c[j].Confidence >= doubtful && c[j].Hand == c[i].Hand {
			sure++
			if evidence[j] > 0 {
				heard++
			}
		}
	}
	return sure >= fewest && heard >= leastShare*sure
}
