package editor

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"vid2score/internal/format/printed"
	"vid2score/musicxml"
	"vid2score/score"
)

// Span asks for the printed bars from From up to, but without, To.
type Span struct {
	Revision int `json:"revision"`
	From     int `json:"from"`
	To       int `json:"to"`
}

// Excerpt is a document of which one page is the line that was asked for. The
// bars on either side have pages of their own, so that the engraver draws ties,
// slurs, octave lines and signatures across the line's ends as it would in the whole score.
type Excerpt struct {
	XML  string `json:"xml"`
	Page int    `json:"page"` // from 1
}

// measureTag takes in the line break of a later piece, since the page breaks lines itself.
var measureTag = regexp.MustCompile(`<measure [^>]*>(\s*<print [^>]*>)?`)

// Line returns the MusicXML for one line of the score.
func (e *Editor) Line(span Span) (Excerpt, error) {
	e.mutex.Lock()
	whole, revision := printed.Fold(e.now.draft.Score), e.revision
	e.mutex.Unlock()
	if span.Revision != revision {
		return Excerpt{}, ErrStale
	}
	if span.From < 0 || span.From >= span.To || span.To > len(whole.Bars) {
		return Excerpt{}, errors.New("there are no such bars")
	}
	first, end := printed.Surroundings(whole.Bars, span.From, span.To)
	first = min(first, max(span.From-1, 0))
	if span.To < len(whole.Bars) && whole.Bars[span.To].Section == nil { // nothing crosses a final bar line
		end = max(end, span.To+1)
	}
	var xml strings.Builder
	if err := musicxml.WriteLinked(&xml, cut(whole, first, end)); err != nil {
		return Excerpt{}, err
	}
	index := first - 1
	paged := measureTag.ReplaceAllStringFunc(xml.String(), func(string) string {
		index++
		tag := fmt.Sprintf(`<measure number="%d">`, whole.BarNumber(index))
		if index > first && (index == span.From || index == span.To) {
			tag += `<print new-page="yes"/>`
		}
		return tag
	})
	return Excerpt{XML: paged, Page: 1 + min(span.From-first, 1)}, nil
}

// cut returns some bars as a score of their own, which opens with the clefs,
// octave lines and pedal that are in force there.
func cut(whole *score.Score, from, to int) *score.Score {
	part := &score.Score{Swing: whole.Swing, Layout: whole.Layout, Bars: slices.Clone(whole.Bars[from:to])}
	first, last := &part.Bars[0], &part.Bars[len(part.Bars)-1]
	for staff := range 2 {
		var clef score.ClefChange
		var octave score.OctaveChange
		for _, bar := range whole.Bars[:from] {
			for _, change := range bar.Clefs[staff] {
				clef.Clef = change.Clef
			}
			for _, change := range bar.Octaves[staff] {
				octave.Octaves = change.Octaves
			}
		}
		if own := first.Clefs[staff]; len(own) == 0 || own[0].At > 0 {
			first.Clefs[staff] = append([]score.ClefChange{clef}, own...)
		}
		if own := first.Octaves[staff]; octave.Octaves != 0 && (len(own) == 0 || own[0].At > 0) {
			first.Octaves[staff] = append([]score.OctaveChange{octave}, own...)
		}
	}
	if pedalDownAfter(whole.Bars[:from]) {
		first.Marks = append([]score.Mark{{Kind: score.PedalDown}}, first.Marks...)
	}
	if pedalDownAfter(part.Bars) {
		last.Marks = append(slices.Clone(last.Marks), score.Mark{At: last.Length, Kind: score.PedalUp})
	}
	return part
}

func pedalDownAfter(bars []score.Bar) bool {
	for _, bar := range slices.Backward(bars) {
		for _, mark := range slices.Backward(bar.Marks) {
			if mark.Kind == score.PedalDown || mark.Kind == score.PedalChange || mark.Kind == score.PedalUp {
				return mark.Kind != score.PedalUp
			}
		}
	}
	return false
}
