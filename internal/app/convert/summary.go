package convert

import (
	"cmp"
	"fmt"
	"slices"

	"vid2score/internal/app/input"
	"vid2score/internal/file/sidecar"
	"vid2score/internal/format/printed"
	"vid2score/score"
	"vid2score/score/notate"
)

// Summary describes a score. Records and reports store it.
type Summary struct {
	Title string `json:"title"`
	Notes int    `json:"notes"`
	Bars  int    `json:"bars"`
	Hands int    `json:"hands"`
	// Parts names those of a band, whose notes all count in Notes.
	Parts []string `json:"parts,omitempty"`

	// Key, Metre and Tempo are those at the start, and LaterKeys those of the first piece.
	Key       string   `json:"key"`
	LaterKeys []string `json:"later_keys,omitempty"`
	Metre     string   `json:"metre"`
	RunnerUp  string   `json:"runner_up_metre,omitempty"`
	Tempo     float64  `json:"tempo"` // quarter notes a minute
	// OtherTempo is that of a reading in doubled or halved values that fitted almost as well.
	OtherTempo float64 `json:"other_tempo,omitempty"`

	Outline

	Doubts   []Doubt  `json:"doubtful_bars,omitempty"`
	Warnings []string `json:"warnings,omitempty"`

	// Keyboard is the range of a video's keyboard, as --keys takes it.
	Keyboard string        `json:"keyboard,omitempty"`
	Lights   *input.Lights `json:"key_lights,omitempty"`
	Sound    *input.Heard  `json:"sound,omitempty"`
	// Start and End are set where only part of the input was read, in seconds.
	Start float64 `json:"start,omitempty"`
	End   float64 `json:"end,omitempty"`

	// The files that steered the conversion.
	Profile     string   `json:"profile,omitempty"`
	Corrections string   `json:"corrections,omitempty"`
	Settings    []string `json:"settings,omitempty"`
}

// Doubt is a bar that deserves a second look.
type Doubt struct {
	Bar int    `json:"bar"` // as printed; a pickup is bar 0
	Why string `json:"why"`
}

func (j *Job) summarise(music *input.Music, d Draft) Summary {
	summary := describe(d.Score)
	summary.Outline = d.Outline()
	summary.Profile, summary.Settings = j.Settings.Profile, j.settingsFiles
	summary.Start, summary.End = j.part()
	summary.Sound = music.Sound
	if music.Picture != nil {
		summary.Keyboard, summary.Lights = KeyRange(music.Picture.Profile), music.Picture.Lights
	}
	if !j.corrections.Empty() {
		summary.Corrections = sidecar.Corrections(j.Input)
	}
	return summary
}

func describe(s *score.Score) Summary {
	key := s.Bars[0].Key
	summary := Summary{
		Title: s.Title, Bars: s.BarNumber(len(s.Bars) - 1),
		Key: key.String(), Metre: s.Bars[0].Metre.String(), OtherTempo: s.OtherTempo,
	}
	for _, part := range s.Parts() {
		if summary.Notes += len(sounded(part)); printed.NamesParts(s) {
			summary.Parts = append(summary.Parts, printed.PartName(part.Part))
		}
	}
	if s.RunnerUp != (score.Metre{}) {
		summary.RunnerUp = s.RunnerUp.String()
	}
	for _, hand := range []score.Hand{score.RightHand, score.LeftHand} {
		if slices.ContainsFunc(sounded(s), func(note score.Note) bool { return note.Hand == hand }) {
			summary.Hands++
		}
	}
	later := false // than the first piece
	for i := range s.Bars {
		bar := &s.Bars[i]
		summary.Tempo = cmp.Or(summary.Tempo, bar.Tempo)
		later = later || bar.Section != nil
		if bar.Key != key && !later {
			key = bar.Key
			summary.LaterKeys = append(summary.LaterKeys, key.String())
		}
		if bar.Doubt != "" {
			summary.Doubts = append(summary.Doubts, Doubt{s.BarNumber(i), bar.Doubt})
		}
	}
	// A repeated bar is printed once.
	slices.SortStableFunc(summary.Doubts, func(a, b Doubt) int { return a.Bar - b.Bar })
	summary.Doubts = slices.CompactFunc(summary.Doubts, func(a, b Doubt) bool { return a.Bar == b.Bar })
	return summary
}

func checkTempo(misfit *score.TempoMisfit) []string {
	switch {
	case misfit == nil:
		return nil
	case misfit.Obeyed:
		return []string{fmt.Sprintf("--bpm %g fits the notes badly and %.0f fits well; try --bpm %.0[2]f, or leave --bpm out", misfit.Asked, misfit.Fitting)}
	default:
		return []string{fmt.Sprintf("nothing near --bpm %g fits the notes, so they are written at %.0f; add --time too to insist on %[1]g", misfit.Asked, misfit.Fitting)}
	}
}

// checkPickup catches "--pickup 8" for an eighth note, where no --time shows it to be too long.
func checkPickup(options notate.Options, s *score.Score) (warnings []string) {
	if metre := s.Bars[0].Metre; options.Pickup != nil && *options.Pickup >= metre.BarLength() {
		warnings = append(warnings, fmt.Sprintf(
			"a pickup of %g quarter notes is no shorter than a bar of %s; write an eighth note as 1/8, or give the metre with --time",
			float64(*options.Pickup)/float64(score.Quarter), metre))
	}
	return warnings
}
