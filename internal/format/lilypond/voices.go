package lilypond

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

const (
	oneVoice = `\oneVoice`
	// The inner voices step aside for the outer ones.
	outerUp, outerDown = `\voiceOne`, `\voiceTwo`
	innerUp, innerDown = `\voiceThree`, `\voiceFour`
)

// addVoice adds voice v of a staff, with a skip in the bars that lack it.
func (d *document) addVoice(name string, staff, v int) {
	role := oneVoice
	d.addLane(name, when(d.Drums, `\drummode `), func(i int) []string {
		bar := &d.score.Bars[i]
		voices := bar.Voices(staff)
		if v >= len(voices) {
			return append(d.graces[i].pad(0, 0), "s"+duration(bar.Length))
		}
		var words []string
		events := printed.Place(bar, voices[v])
		for j, next := range roles(bar, staff, v, events) {
			if next != role && (!events[j].Hidden || events[j].Tuplet.First) {
				words, role = append(words, next), next
			}
			if j == 0 {
				words = append(words, d.graces[i].pad(0, graceLength(events))...)
			}
			words = append(words, d.grouped(bar, events, j, staff))
		}
		return words
	})
}

// roles returns the setting for each event. A tuplet keeps to one side
// throughout, since its bracket is placed at its first note.
func roles(bar *score.Bar, staff, v int, events []printed.Placed) []string {
	settings := make([]string, len(events))
	first := 0
	for j, e := range events {
		settings[j] = roleOf(bar, staff, v, e)
		if e.Tuplet.First {
			first = j
		}
		if !e.Tuplet.Last {
			continue
		}
		group := settings[first : j+1]
		if sided := slices.IndexFunc(group, func(role string) bool { return role != oneVoice }); sided >= 0 {
			for k := range group {
				if group[k] == oneVoice {
					group[k] = group[sided]
				}
			}
		}
	}
	return settings
}

// roleOf returns the setting that turns the stem, ties and rests of an event
// away from the staff's other voices.
func roleOf(bar *score.Bar, staff, v int, e printed.Placed) string {
	voices := bar.Voices(staff)
	stem := e.Stem
	if len(e.Heads) == 0 && len(printed.During(bar, staff, v, e)) > 0 {
		stem = printed.Side(voices, v)
	}
	if len(voices) == 1 || stem == score.AutoStem {
		return oneVoice
	}
	inner := false
	for other := range v {
		inner = inner || printed.Side(voices, other) == stem
	}
	switch {
	case stem == score.StemUp && inner:
		return innerUp
	case stem == score.StemUp:
		return outerUp
	case inner:
		return innerDown
	default:
		return outerDown
	}
}

// grouped writes event j with the braces of its tuplet or run of grace notes.
func (d *document) grouped(bar *score.Bar, events []printed.Placed, j, staff int) string {
	e := events[j]
	text := d.event(bar, e, staff)
	switch {
	case e.Slashed:
		return `\slashedGrace ` + text
	case e.Grace:
		if j == 0 || !events[j-1].Grace {
			text = `\grace { ` + text
		}
		if j+1 == len(events) || !events[j+1].Grace {
			text += " }"
		}
		return text
	}
	if e.Tuplet.First {
		text = fmt.Sprintf(`\tuplet %d/%d { %s`, e.Tuplet.Actual, e.Tuplet.Normal, text)
		text = when(e.Tuplet.Unmarked, `\once \omit TupletNumber \once \omit TupletBracket `) + text
	}
	if e.Tuplet.Last {
		text += " }"
	}
	return text
}

func (d *document) event(bar *score.Bar, e printed.Placed, staff int) string {
	var text string
	switch {
	case e.WholeBar && e.Hidden:
		text = "s" + duration(e.Takes)
	case e.WholeBar:
		text = "R" + duration(e.Takes)
	case e.Hidden:
		text = "s" + valueName(e.Value)
	case len(e.Heads) == 0:
		text = "r" + valueName(e.Value)
	default:
		text = d.chord(e.Event, staff, printed.TiesBack(bar, e)) + trill(bar, e, staff)
	}
	return text + when(e.Fermata, outside[staff]+`\fermata`) + when(e.Tuplet.Simile, `^\markup \italic `+quote(printed.Simile))
}

// outside turns a sign away from the other staff.
var outside = [2]string{"^", "_"}

var accidentalSigns = map[int]string{-2: `\doubleflat`, -1: `\flat`, 0: `\natural`, 1: `\sharp`, 2: `\doublesharp`}

func trill(bar *score.Bar, e printed.Placed, staff int) string {
	if e.Trill == 0 {
		return ""
	}
	alter, needed := printed.TrillAccidental(bar, staff, e)
	return `^\trill` + when(needed && accidentalSigns[alter] != "", `^\markup \teeny `+accidentalSigns[alter])
}

func (d *document) chord(e score.Event, staff int, hanging bool) string {
	signs := func(head score.Head) string {
		return when(head.TieStart && !hanging, "~") + when(head.TieStart && hanging, `\laissezVibrer`) +
			when(head.Finger > 0, outside[staff]+strconv.Itoa(head.Finger))
	}
	var text string
	if len(e.Heads) == 1 {
		text = d.headName(e.Heads[0]) + valueName(e.Value) + signs(e.Heads[0])
	} else {
		names := make([]string, len(e.Heads))
		for i, head := range e.Heads {
			names[i] = d.headName(head) + signs(head)
		}
		text = "<" + strings.Join(names, " ") + ">" + valueName(e.Value)
	}
	text += when(e.Rolled, `\arpeggio`)
	if len(e.Beams) > 0 {
		text += when(e.Beams[0] == score.BeamBegin, "[") + when(e.Beams[0] == score.BeamEnd, "]")
	}
	return text + when(e.Staccato, "-.") + when(e.SlurStop, ")") + when(e.SlurStart, "(")
}

// headName forces the score's accidentals, so that reminders print too.
func (d *document) headName(h score.Head) string {
	if d.Drums {
		return drumName(h.Pitch.MIDI)
	}
	return pitchName(h.Pitch) + when(h.Accidental, "!")
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}
