package editor

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"

	"vid2score/internal/app/corrections"
	"vid2score/internal/app/settings"
	"vid2score/internal/format/printed"
	"vid2score/score"
	"vid2score/score/notate"
)

// Sheet is all that the page knows of the score but its engraving. Its times
// are seconds of the video.
type Sheet struct {
	Revision int `json:"revision"`

	Title      string  `json:"title"`
	Composer   string  `json:"composer"`
	Tempo      float64 `json:"tempo"`                // quarter notes a minute
	OtherTempo float64 `json:"otherTempo,omitempty"` // at which it could be written almost as well
	Fitting    float64 `json:"fitting,omitempty"`    // the tempo of the notes, where the one asked for fits them badly
	Metre      string  `json:"metre"`
	RunnerUp   string  `json:"runnerUp,omitempty"`
	Key        string  `json:"key"`
	Pickup     float64 `json:"pickup"`     // quarter notes
	HandsKnown bool    `json:"handsKnown"` // the input has colours or tracks for them

	Start    float64  `json:"start"`             // of playback, which passes over a lesson's practice
	Remarks  []string `json:"remarks,omitempty"` // on lessons and later pieces
	Warnings []string `json:"warnings,omitempty"`

	Page Page `json:"page"`

	Bars     []Bar  `json:"bars"` // in played order, with repeats written out
	Notes    []Note `json:"notes"`
	Selected int    `json:"selected"`         // the Source of the note just edited, or -1
	Chosen   []int  `json:"chosen,omitempty"` // those of all the notes just edited

	Piece       corrections.Piece `json:"piece"`
	Corrections []Correction      `json:"corrections"`
	Overridden  []string          `json:"overridden,omitempty"` // flags and settings that Piece sets aside
	CanUndo     bool              `json:"canUndo"`
	CanRedo     bool              `json:"canRedo"`
	File        string            `json:"file"`
	SaveError   string            `json:"saveError,omitempty"`
}

// Page is how the music is arranged and printed, whether by a flag, a setting or a correction.
type Page struct {
	Transposed int     `json:"transposed"` // semitones
	Names      string  `json:"names"`
	Fingering  bool    `json:"fingering"`
	Chords     bool    `json:"chords"`
	Simplify   bool    `json:"simplify"`
	Hand       string  `json:"hand"`
	Repeats    bool    `json:"repeats"`
	Paper      string  `json:"paper"`
	StaffSize  float64 `json:"staffSize"` // points, or 0 for the usual
}

// Bar is one bar of a Sheet.
type Bar struct {
	Number    int       `json:"number"`
	Printed   int       `json:"printed"` // its index on the page, which a Span counts in
	Metre     string    `json:"metre"`
	SetMetre  string    `json:"setMetre,omitempty"` // by a correction, from this bar on
	Pulse     int       `json:"pulse"`              // the beats that a player counts in a full bar
	Beats     []float64 `json:"beats"`              // the times of those that it has
	Share     float64   `json:"share"`              // of a full bar; under 1 for a pickup
	Start     float64   `json:"start"`
	End       float64   `json:"end"`
	FirstBeat float64   `json:"firstBeat"`
	Width     float64   `json:"width"`  // staff spaces that it needs
	Indent    float64   `json:"indent"` // staff spaces before it, if it starts a line
	Doubt     string    `json:"doubt,omitempty"`
	NewPiece  bool      `json:"newPiece,omitempty"` // it starts a line
}

// Note is one note of a Sheet, however many heads it is tied over.
type Note struct {
	Source     int     `json:"source"`
	Head       int     `json:"head"`  // as in the ids of its heads: its Source, or in a repeat that of the first time
	Pitch      int     `json:"pitch"` // as written
	Name       string  `json:"name"`
	Hand       string  `json:"hand"`
	Bar        int     `json:"bar"`  // index
	Beat       float64 `json:"beat"` // from 1, in the unit of the time signature
	Quarters   float64 `json:"quarters"`
	Value      string  `json:"value"`
	Tuplet     string  `json:"tuplet,omitempty"`
	Trill      int     `json:"trill,omitempty"` // semitones up to its other note
	Heads      int     `json:"heads"`
	Start      float64 `json:"start"`
	End        float64 `json:"end"`
	Velocity   int     `json:"velocity,omitempty"`
	Confidence float64 `json:"confidence"`
	Corrected  bool    `json:"corrected,omitempty"`
}

// Correction is one correction in words. Those of notes come first, and then the bar lines.
type Correction struct {
	Text    string `json:"text"`
	Matched bool   `json:"matched"`
}

// leadIn is the seconds of video that are played before a pass.
const leadIn = 1

func (e *Editor) sheet(chosen []int) Sheet {
	s, first := e.now.draft.Score, &e.now.draft.Score.Bars[0]
	sheet := Sheet{
		Revision: e.revision, Title: s.Title, Composer: s.Composer,
		Tempo: first.Tempo, OtherTempo: s.OtherTempo, Metre: first.Metre.String(), Key: first.Key.String(),
		HandsKnown: slices.ContainsFunc(e.read.Notes, func(n score.Note) bool { return n.Hand != score.UnknownHand }),
		Bars:       e.now.bars(), Notes: e.now.notes(), Selected: noNote, Chosen: chosen, Page: e.now.page(),
		Piece: e.now.corrections.Piece, Corrections: []Correction{}, Overridden: e.overridden(),
		Remarks: e.now.draft.Outline().Lines(), Warnings: e.now.draft.Warnings(e.now.result),
		CanUndo: len(e.undo) > 0, CanRedo: len(e.redo) > 0, File: filepath.Base(e.path),
	}
	if s.Misfit != nil {
		sheet.Fitting = s.Misfit.Fitting
	}
	if len(chosen) > 0 {
		sheet.Selected = chosen[0]
	}
	if e.now.draft.Written.LeavesOut(0) {
		sheet.Start = max(sheet.Bars[0].Start-leadIn, 0)
	}
	if s.RunnerUp != (score.Metre{}) {
		sheet.RunnerUp = s.RunnerUp.String()
	}
	if first.Pickup() {
		sheet.Pickup = quarters(first.Length)
	}
	for i, correction := range e.now.corrections.Notes {
		sheet.Corrections = append(sheet.Corrections, Correction{correction.String(), e.now.result.Matched(i)})
	}
	for _, line := range e.now.corrections.Bars {
		sheet.Corrections = append(sheet.Corrections, Correction{line.String(), true})
	}
	if e.saveError != nil {
		sheet.SaveError = e.saveError.Error()
	}
	return sheet
}

// overridden names the flags and settings that were given, and that corrections have changed.
func (e *Editor) overridden() (flags []string) {
	given, used, unset := byFlag(e.options), byFlag(e.now.result.Options), byFlag(notate.Options{})
	for _, name := range e.now.corrections.Flags() {
		if !reflect.DeepEqual(given[name], unset[name]) && !reflect.DeepEqual(given[name], used[name]) {
			flags = append(flags, "--"+name)
		}
	}
	return flags
}

func byFlag(o notate.Options) map[string]any {
	return map[string]any{
		"bpm": o.BPM, "time": o.Metre, "key": o.Key, "pickup": o.Pickup, "chords": o.Chords,
		"transpose": []any{o.Page.Transpose, o.Page.TransposeTo}, "simplify": o.Page.Simplify, "hand": o.Page.Hand, "names": o.Page.Names,
		"fingering": o.Page.Fingering, "no-repeats": o.Page.NoRepeats, "paper": o.Page.Paper, "staff-size": o.Page.StaffSize,
	}
}

func (s state) page() Page {
	options, whole := s.result.Options, s.draft.Score
	return Page{
		Transposed: whole.Transposed, Names: string(options.Page.Names), Fingering: options.Page.Fingering, Chords: options.Chords,
		Simplify: options.Page.Simplify, Hand: corrections.HandName(options.Page.Hand), Repeats: !options.Page.NoRepeats,
		Paper: string(settings.WithPageDefaults(options).Page.Paper), StaffSize: options.Page.StaffSize,
	}
}

func (s state) bars() []Bar {
	whole, page := s.draft.Score, printed.Fold(s.draft.Score)
	bars := make([]Bar, len(whole.Bars))
	for i := range bars {
		bar, index := &whole.Bars[i], printedIndex(whole, i)
		full, beat := bar.Metre.BarLength(), bar.Metre.Beat()
		bars[i] = Bar{
			Number: whole.BarNumber(i), Printed: index, Start: s.videoTime(bar.Start), End: s.videoTime(bar.Start + bar.Length),
			Metre: bar.Metre.String(), Pulse: int(full / beat), Beats: []float64{}, Share: float64(bar.Length) / float64(full),
			FirstBeat: beatOf(bar, 0), Width: barWidth(page, index), Indent: indent(bar), Doubt: bar.Doubt, NewPiece: bar.Section != nil,
		}
		if set := s.corrections.BarLineAt(whole.Timing.Seconds(bar.Start)); set != noNote {
			bars[i].SetMetre = s.corrections.Bars[set].Time
		}
		for at := bar.Length % beat; at < bar.Length; at += beat {
			bars[i].Beats = append(bars[i].Beats, s.videoTime(bar.Start+at))
		}
	}
	return bars
}

func (s state) notes() []Note {
	all, swung := s.written, swungBars(s.draft.Score)
	notes := make([]Note, len(all))
	for i, w := range all {
		played, bar := s.draft.Score.Played[w.head.Source], &s.draft.Score.Bars[w.bar]
		// The score is heard as written, so that a wrong rhythm can be heard.
		// Only grace notes and swing are not written as they sound.
		start, end := s.videoTime(w.at), s.result.Performance.VideoTime(s.ending(w.at, w.at+w.length))
		if w.event.Grace || swung[w.bar] {
			start, end = s.result.Performance.VideoTime(played.Start), s.result.Performance.VideoTime(played.End)
		}
		notes[i] = Note{
			Source: w.head.Source, Head: w.printed, Pitch: w.head.Pitch.MIDI, Name: w.head.Pitch.String(),
			Hand: corrections.HandName(played.Hand),
			Bar:  w.bar, Beat: beatOf(bar, w.at-bar.Start), Quarters: quarters(w.length),
			Value: w.valueText(), Trill: w.event.Trill, Heads: len(w.values), Start: start, End: end,
			Velocity: played.Velocity, Confidence: played.Confidence, Corrected: s.result.Corrected(s.noteOf(w.head.Source)),
		}
		if tuplet := w.event.Tuplet; tuplet.Actual > 0 {
			notes[i].Tuplet = fmt.Sprintf("%d in the time of %d", tuplet.Actual, tuplet.Normal)
		}
	}
	return notes
}

func swungBars(s *score.Score) []bool {
	swung, swing := make([]bool, len(s.Bars)), s.Swing
	for i := range s.Bars {
		if section := s.Bars[i].Section; section != nil {
			swing = section.Swing
		}
		swung[i] = swing
	}
	return swung
}

func (s state) videoTime(at score.Ticks) float64 {
	return s.result.Performance.VideoTime(s.draft.Score.Timing.Seconds(at))
}

func quarters(length score.Ticks) float64 { return float64(length) / float64(score.Quarter) }
