package printed

import "vid2score/score"

// Fold returns a score with only the bars that are on the page. They keep the
// Start, and the heads the Source, of the first time that they are played.
func Fold(s *score.Score) *score.Score {
	if s.Printed == nil {
		return s
	}
	page := *s
	page.Bars, page.Printed = nil, nil
	for i, index := range s.Printed {
		if index == len(page.Bars) {
			page.Bars = append(page.Bars, s.Bars[i])
		}
	}
	return &page
}
