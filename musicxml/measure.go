package musicxml

import (
	"slices"
	"strconv"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

// voicesPerStaff numbers the lower staff's voices from 5, as score editors do.
const voicesPerStaff = 4

type attributes struct {
	Divisions score.Ticks // in the first bar only
	Staves    int
	Key       *score.Key
	Metre     *score.Metre
	Clefs     []clef
}

type clef struct {
	Staff                         int
	Bass, Percussion, SoundsLower bool
}

func (w *writer) measure(i int) {
	bar := &w.score.Bars[i]
	opening := struct {
		Number     int
		Pickup     bool
		NewLine    bool
		ID         string
		FirstStaff float64
	}{Number: w.score.BarNumber(i), Pickup: bar.Pickup(), NewLine: bar.Section != nil}
	if w.linked {
		opening.ID = "b" + strconv.Itoa(i)
	}
	if i == 0 && w.page != nil {
		opening.FirstStaff = w.page.FirstStaff
	}
	w.put("measure", opening)
	left, right := barLines(w.score.Bars, i)
	w.putBarLine(left)
	w.cursor = 0
	w.signatures(i)
	if w.top {
		w.tempo(i)
	}
	for _, staff := range w.staves {
		w.staff(i, staff)
	}
	w.putBarLine(right)
	w.put("measure end", nil)
}

// barLine is one side of a bar. With only a Location it is a plain line, which is not written.
type barLine struct {
	Location, Style    string
	Ending             int
	EndingType, Repeat string
	Times              int
}

func (w *writer) putBarLine(line barLine) {
	if line != (barLine{Location: line.Location}) {
		w.put("barline", line)
	}
}

func barLines(bars []score.Bar, i int) (left, right barLine) {
	left.Location, right.Location = "left", "right"
	sign := bars[i].Repeat
	if sign.Start && i > 0 { // a repeat from the beginning needs no sign there
		left.Style, left.Repeat = "heavy-light", "forward"
	}
	switch {
	case sign.Times > 0:
		right.Style, right.Repeat, right.Times = "light-heavy", "backward", sign.Times
	case printed.FinalBarAfter(bars, i):
		right.Style = "light-heavy"
	case printed.DoubleBarAfter(bars, i):
		right.Style = "light-light"
	}
	opens, closes := printed.EndingAt(bars, i)
	if opens {
		left.Ending, left.EndingType = sign.Ending, "start"
	}
	if closes {
		right.Ending, right.EndingType = sign.Ending, "discontinue"
		if right.Style == "light-heavy" {
			right.EndingType = "stop"
		}
	}
	return left, right
}

// signatures writes the key and metre where they change, and the opening clefs.
func (w *writer) signatures(i int) {
	bar := &w.score.Bars[i]
	var a attributes
	newKey, newMetre := printed.NewSignatures(w.score.Bars, i)
	if newKey = newKey && !w.score.Part.Drums; newKey {
		a.Key = &bar.Key
	}
	if newMetre {
		a.Metre = &bar.Metre
	}
	if i == 0 {
		a.Divisions, a.Staves = score.Quarter/w.division, len(w.staves)
		for _, staff := range w.staves {
			w.states[staff].clef = printed.OpeningClef(w.score, staff)
			a.Clefs = append(a.Clefs, w.clef(staff, w.states[staff].clef))
		}
	}
	if newKey || newMetre {
		w.put("attributes", a)
	}
}

// staff writes a staff's voices up to each change of clef or octave line, then
// the change, and so on. Some readers apply a change by its place in the bar
// and others by its place in the file; this way both agree.
func (w *writer) staff(i, staff int) {
	bar := &w.score.Bars[i]
	var voices [][]printed.Placed
	for _, voice := range bar.Voices(staff) {
		voices = append(voices, printed.Place(bar, voice))
	}
	if w.score.Layout.Names != "" {
		w.named = printed.Named(bar, staff)
	}
	pending := w.directions(i, staff)
	changes := sortByPlace(append(w.octaveChanges(i, staff), w.clefChanges(i, staff)...))
	for _, change := range append(changes, placed{at: bar.Length + 1}) {
		for v, events := range voices {
			for len(events) > 0 && events[0].At < change.at {
				if v == 0 && !events[0].Grace {
					pending = w.putUntil(pending, events[0].At)
				}
				w.event(bar, staff, v, events[0])
				events = events[1:]
			}
			voices[v] = events
		}
		w.putUntil([]placed{change}, bar.Length)
	}
	w.putUntil(pending, bar.Length)
	w.states[staff] = w.states[staff].at(bar, staff, bar.Length)
}

// placed is a template with its data, to be written at a place in the bar.
type placed struct {
	at       score.Ticks
	template string
	data     any
}

func sortByPlace(items []placed) []placed {
	slices.SortStableFunc(items, func(a, b placed) int { return int(a.at - b.at) })
	return items
}

// putUntil writes the items up to and at a place, and returns the rest.
func (w *writer) putUntil(items []placed, at score.Ticks) []placed {
	for len(items) > 0 && items[0].at <= at {
		w.moveTo(items[0].at)
		w.put(items[0].template, items[0].data)
		items = items[1:]
	}
	return items
}
