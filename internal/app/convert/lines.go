package convert

import (
	"vid2score/internal/format/printed"
	"vid2score/score"
)

// Line is what one part plays, for a page to sound.
type Line struct {
	Name    string  `json:"name"`
	Program int     `json:"program"`
	Drums   bool    `json:"drums"`
	Sounds  []Sound `json:"sounds"`
}

// Sound is a note, in seconds of the video.
type Sound struct {
	Pitch    int     `json:"pitch"`
	Start    float64 `json:"start"`
	End      float64 `json:"end"`
	Velocity int     `json:"velocity,omitempty"`
}

// Lines returns each of the draft's parts.
func (d Draft) Lines() (lines []Line) {
	for _, part := range d.Score.Parts() {
		line := Line{Name: printed.PartName(part.Part), Program: part.Part.Program, Drums: part.Part.Drums}
		for _, n := range sounded(part) {
			span := d.Whole.VideoSpan(score.Span{Start: n.Start, End: n.End})
			line.Sounds = append(line.Sounds, Sound{n.Pitch, span.Start, span.End, n.Velocity})
		}
		lines = append(lines, line)
	}
	return lines
}
