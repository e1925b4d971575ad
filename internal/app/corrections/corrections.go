// Package corrections holds the changes that a pianist makes in review, and
// applies them to a performance before it is notated.
//
// A correction names its note by pitch and time, never by position in a list,
// so it still applies when the video is read again or by a later release.
package corrections

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"vid2score/internal/app/settings"
	"vid2score/score"
)

// Corrections is the content of a corrections file. The zero value changes nothing.
type Corrections struct {
	Version int `json:"version"`
	Piece
	Bars []BarLine `json:"bars,omitempty"`
	// Page holds settings of the printed page, by the names and in the words of their flags.
	Page  settings.Values `json:"page,omitempty"`
	Notes []Note          `json:"notes,omitempty"`
}

// Piece holds the changes to the piece as a whole. An unset field changes nothing.
type Piece struct {
	Title    *string  `json:"title,omitempty"`
	Composer *string  `json:"composer,omitempty"`
	BPM      float64  `json:"bpm,omitempty"`    // quarter notes a minute, as a guide
	Time     string   `json:"time,omitempty"`   // as in "6/8"
	Key      string   `json:"key,omitempty"`    // as in "E minor"
	Pickup   *float64 `json:"pickup,omitempty"` // quarter notes; 0 for a full first bar
	Hands    string   `json:"hands,omitempty"`  // Swapped, ByReach, or the HandName of the one that plays all
}

// The values of Piece.Hands.
const (
	// Swapped gives each note to the hand that it was not read with.
	Swapped = "swapped"
	// ByReach sets colours and tracks aside, and leaves the hands to the notation.
	ByReach = "by-reach"
)

// Note is the correction of one note. With only Was it deletes the note, and
// with only Now it adds one.
type Note struct {
	Was *Press `json:"was,omitempty"`
	Now *Press `json:"now,omitempty"`
}

// Press describes a note. In the Now of a changed note, an unset field stays
// as it was read, so that the note gains from a better reading.
type Press struct {
	Pitch  *int     `json:"pitch,omitempty"`  // MIDI number
	Start  *float64 `json:"start,omitempty"`  // seconds, on the notes' clock
	Length *float64 `json:"length,omitempty"` // seconds
	Hand   string   `json:"hand,omitempty"`   // "right" or "left"
}

// Empty reports whether the corrections change nothing.
func (c Corrections) Empty() bool {
	return c.Piece == Piece{} && len(c.Bars)+len(c.Page)+len(c.Notes) == 0
}

// Flags names the flags whose place the corrections take.
func (c Corrections) Flags() []string {
	names := slices.Collect(maps.Keys(c.Page))
	for name, set := range map[string]bool{
		"title": c.Title != nil, "composer": c.Composer != nil,
		"bpm": c.BPM != 0, "time": c.Time != "", "key": c.Key != "", "pickup": c.Pickup != nil,
	} {
		if set {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// HandName returns the word that a Press has for a hand.
func HandName(hand score.Hand) string {
	return [...]string{score.UnknownHand: "", score.RightHand: "right", score.LeftHand: "left"}[hand]
}

// HandNamed is the reverse of HandName.
func HandNamed(name string) score.Hand {
	return map[string]score.Hand{"right": score.RightHand, "left": score.LeftHand}[name]
}

// over returns a note with the fields that are set in p put in its place.
func (p Press) over(note score.Note) score.Note {
	if p.Pitch != nil {
		note.Pitch = *p.Pitch
	}
	if p.Start != nil {
		note.Start, note.End = *p.Start, *p.Start+note.End-note.Start
	}
	if p.Length != nil {
		note.End, note.Exact = note.Start+*p.Length, true
	}
	if p.Hand != "" {
		note.Hand = HandNamed(p.Hand)
	}
	note.Confidence = 1 // a person has looked at it
	return note
}

// String describes a valid correction, as in "delete C#4 at 1:05.2".
func (n Note) String() string {
	switch {
	case n.Was == nil:
		return "add " + n.Now.place()
	case n.Now == nil:
		return "delete " + n.Was.place()
	}
	var changes []string
	if n.Now.Pitch != nil && *n.Now.Pitch != *n.Was.Pitch {
		changes = append(changes, pitchName(*n.Now.Pitch))
	}
	if n.Now.Hand != "" {
		changes = append(changes, "the "+n.Now.Hand+" hand")
	}
	if n.Now.Start != nil {
		changes = append(changes, "a new start")
	}
	if n.Now.Length != nil {
		changes = append(changes, "a new length")
	}
	if len(changes) == 0 {
		return "keep " + n.Was.place()
	}
	return "change " + n.Was.place() + " to " + strings.Join(changes, " and ")
}

func (p Press) place() string { return pitchName(*p.Pitch) + " at " + clockTime(*p.Start) }

func clockTime(seconds float64) string {
	tenths := max(int(seconds*10+0.5), 0)
	return fmt.Sprintf("%d:%02d.%d", tenths/600, tenths/10%60, tenths%10)
}

// pitchName spells a key with the commonest names, E flat to G sharp.
func pitchName(key int) string {
	const flattest = -3
	return score.Pitch{MIDI: key, Name: score.Name((7*key-flattest)%12 + flattest)}.String()
}
