package convert

import (
	"fmt"
	"slices"
	"strings"

	"vid2score/internal/app/input"
	"vid2score/internal/app/settings"
	"vid2score/internal/salzella/backing"
	"vid2score/internal/salzella/derive"
	"vid2score/score"
	"vid2score/score/notate"
)

// analysed notates the draft's notes again as a piano piece with chord symbols, on the same bars.
func (d Draft) analysed() (derive.Piece, error) {
	options := d.options
	options.Chords, options.Parts, options.Page.NoRepeats, options.Page.Hand = true, false, true, score.UnknownHand
	s, err := notate.Score(d.Written.Performance, options)
	if err != nil {
		return derive.Piece{}, err
	}
	return derive.Analyse(s), nil
}

// WithBacking returns the draft with a band under its piano part.
func (d Draft) WithBacking(style string) (_ Draft, err error) {
	defer catch(&err)
	piece, err := d.analysed()
	if err != nil {
		return d, err
	}
	d.Score = new(*d.Score)
	return d, backing.Add(d.Score, piece, style)
}

// varied returns the draft of a new piece on the same harmony and form.
func (d Draft) varied(amount float64, seed uint64) (Draft, error) {
	// What the page does to the music is left for the variation's own page.
	plain := d
	plain.options.Page = notate.Page{Editorial: true}
	piece, err := plain.analysed()
	if err != nil {
		return d, err
	}
	return Notate(piece.Vary(amount, seed), notate.Options{Key: d.options.Key, Chords: d.options.Chords, Page: d.options.Page}, settings.AllPasses)
}

// WritesParts reports whether each instrument gets its own staff. Those of programs and stems do unless a piano part is needed.
func (j *Job) WritesParts() bool {
	if j.Settings.Parts != nil {
		return *j.Settings.Parts
	}
	page := j.Settings.Notation.Page
	needsPiano := j.Settings.Backing != "" || j.Settings.Vary != nil || page.Simplify || page.Hand != score.UnknownHand
	return (j.IsProgram() || j.stems.Files != nil) && !needsPiano
}

// RunProgram returns the draft of a program's text, in place of that in the job's file.
func (j *Job) RunProgram(text string) (_ Draft, err error) {
	defer catch(&err)
	p, err := input.RunProgram(text, j.Settings.Seed)
	if err == nil && j.Settings.Tracks != "" {
		err = input.KeepTracks(&p, j.Settings.Tracks)
	}
	if err != nil {
		return Draft{}, err
	}
	p.Title, p.Composer = j.title(""), j.Settings.Composer
	options := j.Settings.Notation
	options.Parts = j.WritesParts()
	d, err := Notate(p, options, settings.AllPasses)
	if err != nil {
		return d, err
	}
	return j.arranged(d)
}

// arranged applies --vary and --backing.
func (j *Job) arranged(d Draft) (_ Draft, err error) {
	if j.Settings.Vary != nil {
		d, err = d.varied(*j.Settings.Vary, j.Settings.Seed)
	}
	if err == nil && j.Settings.Backing != "" {
		d, err = d.WithBacking(j.Settings.Backing)
	}
	return d, err
}

// partWarnings tell what a piano part makes of a band.
func (d Draft) partWarnings() (warnings []string) {
	p := d.Whole
	if d.options.Parts {
		return nil
	}
	drums := 0
	for _, n := range p.Notes {
		if p.IsDrum(n) {
			drums++
		}
	}
	if drums > 0 {
		warnings = append(warnings, fmt.Sprintf("left out the drums (%d %s); --parts writes them", drums, "note"+when(drums > 1, "s")))
	}
	// Two parts that the file shows as hands make a good piano part.
	asHands := !slices.ContainsFunc(d.Written.Performance.Notes, func(n score.Note) bool { return n.Hand == score.UnknownHand })
	if names := input.PartList(p, func(part score.Part) bool { return !part.Drums }); len(names) > 2 || len(names) == 2 && !asHands {
		warnings = append(warnings, fmt.Sprintf("merged %d parts into one piano part (%s); --parts gives each its own staff, and --tracks picks some by number or name",
			len(names), strings.Join(names, ", ")))
	}
	return warnings
}
