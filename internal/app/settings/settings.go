// Package settings holds what a user can say about a conversion. Flags and
// settings files take the same names and spellings, and both are read here.
package settings

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"vid2score/calibrate"
	"vid2score/score"
	"vid2score/score/notate"
)

// Settings steer one conversion. The zero value detects everything.
type Settings struct {
	Keys       calibrate.Keys
	Profile    string // path
	Region     *calibrate.Region
	Start, End float64 // seconds of the input; an End of 0 is its end
	SwapHands  bool
	Passes     Passes `json:",omitempty"` // absent from the fingerprints of earlier records
	NoSound    bool   `json:",omitempty"`

	Tracks  string   `json:",omitempty"` // the parts to take, by number or name, with commas between
	Stems   string   `json:",omitempty"` // path
	Backing string   `json:",omitempty"`
	Vary    *float64 `json:",omitempty"`
	Seed    uint64   `json:",omitempty"`
	// Parts is nil where the kind of input decides.
	Parts *bool `json:",omitempty"`

	Title, Composer string
	Notation        notate.Options
}

// Passes says how much of a lesson is written. The zero value is BestPass for
// a video and its saved notes, and AllPasses for a MIDI file.
type Passes string

// The values of the setting "passes".
const (
	BestPass  Passes = "best"
	AllPasses Passes = "all"
)

// Values are settings as typed, by flag name.
type Values map[string]string

// auto gives a setting back to detection, so that a video can differ from its folder.
const auto = "auto"

var setters = map[string]func(*Settings, string) error{
	"keys":       detectable(calibrate.ParseKeys, func(s *Settings) *calibrate.Keys { return &s.Keys }),
	"profile":    detectable(asTyped, func(s *Settings) *string { return &s.Profile }),
	"region":     detectable(parseRegion, func(s *Settings) **calibrate.Region { return &s.Region }),
	"start":      detectable(parseMoment, func(s *Settings) *float64 { return &s.Start }),
	"end":        detectable(parseEnd, func(s *Settings) *float64 { return &s.End }),
	"bpm":        detectable(parseTempo, func(s *Settings) *float64 { return &s.Notation.BPM }),
	"time":       detectable(score.ParseMetre, func(s *Settings) *score.Metre { return &s.Notation.Metre }),
	"key":        detectable(pointerTo(score.ParseKey), func(s *Settings) **score.Key { return &s.Notation.Key }),
	"pickup":     detectable(pointerTo(parsePickup), func(s *Settings) **score.Ticks { return &s.Notation.Pickup }),
	"passes":     detectable(parsePasses, func(s *Settings) *Passes { return &s.Passes }),
	"swap-hands": setter(parseSwitch, func(s *Settings) *bool { return &s.SwapHands }),
	"no-sound":   setter(parseSwitch, func(s *Settings) *bool { return &s.NoSound }),
	"chords":     setter(parseSwitch, func(s *Settings) *bool { return &s.Notation.Chords }),
	"title":      setter(parseText, func(s *Settings) *string { return &s.Title }),
	"composer":   setter(parseText, func(s *Settings) *string { return &s.Composer }),

	"no-repeats": setter(parseSwitch, func(s *Settings) *bool { return &s.Notation.Page.NoRepeats }),
	"transpose":  setTransposition,
	"simplify":   setter(parseSwitch, func(s *Settings) *bool { return &s.Notation.Page.Simplify }),
	"hand":       setter(parseHand, func(s *Settings) *score.Hand { return &s.Notation.Page.Hand }),
	"fingering":  setter(parseSwitch, func(s *Settings) *bool { return &s.Notation.Page.Fingering }),
	"names":      setter(parseNames, func(s *Settings) *score.NoteNames { return &s.Notation.Page.Names }),
	"paper":      detectable(parsePaper, func(s *Settings) *score.Paper { return &s.Notation.Page.Paper }),
	"staff-size": detectable(parseStaffSize, func(s *Settings) *float64 { return &s.Notation.Page.StaffSize }),

	"parts":   detectable(pointerTo(parseSwitch), func(s *Settings) **bool { return &s.Parts }),
	"tracks":  setter(parseTracks, func(s *Settings) *string { return &s.Tracks }),
	"stems":   setter(asTyped, func(s *Settings) *string { return &s.Stems }),
	"backing": setter(parseBacking, func(s *Settings) *string { return &s.Backing }),
	"vary":    setter(parseVariation, func(s *Settings) **float64 { return &s.Vary }),
	"seed":    setter(parseSeed, func(s *Settings) *uint64 { return &s.Seed }),
}

func setter[T any](parse func(string) (T, error), field func(*Settings) *T) func(*Settings, string) error {
	return func(s *Settings, text string) (err error) {
		*field(s), err = parse(text)
		return err
	}
}

func detectable[T any](parse func(string) (T, error), field func(*Settings) *T) func(*Settings, string) error {
	return setter(func(text string) (detected T, _ error) {
		if strings.EqualFold(strings.TrimSpace(text), auto) {
			return detected, nil
		}
		return parse(text)
	}, field)
}

func pointerTo[T any](parse func(string) (T, error)) func(string) (*T, error) {
	return func(text string) (*T, error) {
		value, err := parse(text)
		return &value, err
	}
}

// Names lists the settings in alphabetical order.
func Names() []string { return slices.Sorted(maps.Keys(setters)) }

// Over returns base with these values in place of its own. An error starts
// with the name of the setting at fault.
func (v Values) Over(base Settings) (Settings, error) {
	for _, name := range Names() {
		text, given := v[name]
		if !given {
			continue
		}
		if err := setters[name](&base, text); err != nil {
			return Settings{}, fmt.Errorf("%s: %w", name, err)
		}
	}
	return base, base.check()
}

func (s Settings) check() error {
	if s.End != 0 && s.End <= s.Start {
		return fmt.Errorf("end: %g s is not after the start at %g s", s.End, s.Start)
	}
	if page := s.Notation.Page; s.Parts != nil && *s.Parts && (s.Backing != "" || s.Vary != nil || page.Simplify || page.Hand != score.UnknownHand) {
		return errors.New("parts: backing, vary, simplify and hand need one piano part; leave them or parts out")
	}
	metre, pickup := s.Notation.Metre, s.Notation.Pickup
	if pickup != nil && metre != (score.Metre{}) && *pickup >= metre.BarLength() {
		return fmt.Errorf("pickup: it must be shorter than a bar of %s; use 0 for none", metre)
	}
	return nil
}
