package notesfile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"

	"vid2score/score"
)

// Write saves a performance, a note to a line. Numbers keep every digit, so
// the saved notes give exactly the score that the original did.
func Write(w io.Writer, p score.Performance) error {
	var o object
	o.field("format", formatName)
	switch {
	case len(p.Parts) > 0 || p.Stated.Length > 0:
		o.field("version", version)
	case p.PedalUnsure:
		o.field("version", pedalVersion)
	case len(p.Doubts)+len(p.Breaks) > 0:
		o.field("version", doubtsVersion)
	default:
		o.field("version", plainVersion)
	}
	o.field("title", p.Title)
	o.field("composer", p.Composer)
	list(&o, "parts", p.Parts, func(own score.Part) any { return part(own) })
	list(&o, "notes", p.Notes, func(n score.Note) any {
		stored := note{Pitch: n.Pitch, Start: &n.Start, End: n.End, Hand: handNames[n.Hand], Velocity: n.Velocity, Exact: n.Exact, Part: n.Part}
		if n.Confidence != 1 {
			stored.Confidence = &n.Confidence
		}
		return stored
	})
	list(&o, "pedal", p.Pedal, func(s score.Span) any { return span(s) })
	if p.PedalUnsure {
		o.field("pedal_unsure", true)
	}
	list(&o, "bar_lines", p.BarLines, func(at float64) any { return at })
	list(&o, "pauses", p.Pauses, func(p score.Pause) any { return pause(p) })
	list(&o, "doubts", p.Doubts, func(d score.Doubt) any { return doubt{d.Start, d.End, d.Cause} })
	list(&o, "breaks", p.Breaks, func(at float64) any { return at })
	list(&o, "tempo_map", p.Stated.Timing, func(a score.Anchor) any { return anchor{quarters(a.At), a.Seconds} })
	list(&o, "metres", p.Stated.Metres, func(m score.StatedMetre) any { return metre{quarters(m.At), m.Metre.String()} })
	list(&o, "keys", p.Stated.Keys, func(k score.StatedKey) any { return key{k.At, k.Key.Fifths, k.Key.Minor} })
	if p.Stated.Length > 0 {
		o.field("quarters", quarters(p.Stated.Length))
		o.field("swing", p.Stated.Swing)
	}
	if o.err != nil {
		return o.err
	}
	o.text.WriteString("\n}\n")
	_, err := o.text.WriteTo(w)
	return err
}

func quarters(at score.Ticks) float64 { return float64(at) / float64(score.Quarter) }

// object lays out JSON with one item of a list to a line, which encoding/json cannot.
type object struct {
	text bytes.Buffer
	err  error
}

func (o *object) name(name string) {
	before := ","
	if o.text.Len() == 0 {
		before = "{"
	}
	fmt.Fprintf(&o.text, "%s\n  %q: ", before, name)
}

func (o *object) value(v any) {
	encoder := json.NewEncoder(&o.text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); err != nil {
		o.err = err
		return
	}
	o.text.Truncate(o.text.Len() - len("\n"))
}

func (o *object) field(name string, v any) {
	if v != "" {
		o.name(name)
		o.value(v)
	}
}

func list[T any](o *object, name string, items []T, stored func(T) any) {
	if len(items) == 0 {
		return
	}
	o.name(name)
	before := "[\n    "
	for _, item := range items {
		o.text.WriteString(before)
		o.value(stored(item))
		before = ",\n    "
	}
	o.text.WriteString("\n  ]")
}
