// Package salzella reads and runs programs in Salzella, Štěpán Volf's declarative
// language for music. A header gives tempo, harmony, bars and tracks, and each
// filter then fills a part of one track. docs/salzella.md describes it.
//
// Package derive goes the other way, from a score to a program or a variation,
// and package backing accompanies a score.
package salzella

import (
	"io"
	"slices"
	"strings"

	"vid2score/internal/file/limits"
	"vid2score/internal/file/textfile"
	"vid2score/score"
)

// Limits on a program, which are checked before any note is made.
const (
	MostBytes            = limits.SettingsBytes
	MostBars             = 5000
	mostTracks           = 32
	slowestBPM, quickest = 10, 1000
	Percussion           = 128 // the instrument of a drum track
	LoudestVolume        = 127
)

// Program is a program that has been checked, and so runs without fail.
type Program struct {
	Tempo   int // quarter notes a minute
	Surface Surface
	Metres  []score.StatedMetre
	Length  score.Ticks
	Tracks  []Track

	steps []step
}

// Track is one row of the header's tracks.
type Track struct {
	Name               string
	Instrument, Volume int
	Mute, Solo         bool
	Settings           Span // of those four in the text
}

// step is a filter at work on a part of a track.
type step struct {
	Filter
	tracks   []int // it writes the first, and listens to the others
	from, to score.Ticks
}

// ReadText returns a program's text as UTF-8 with plain line ends, however it was saved.
func ReadText(r io.Reader) (string, error) {
	text, err := textfile.Read(r, MostBytes)
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text)), err
}

// Parse checks a program. Its error is a *Problem.
func Parse(text string) (*Program, error) {
	r, p := &reader{text: text}, new(Program)
	if len(text) > MostBytes {
		r.refuse(Span{}, "the program is over the limit of %d MB; shorten it", MostBytes>>20)
	}
	segments := r.segments()
	if r.problem != nil {
		return nil, r.problem
	}
	header := r.properties(segments[0], "the header", "tempo", "surface", "signature", "tracks")
	p.Tempo = r.integer(header.word("tempo"), "the tempo", slowestBPM, quickest)
	p.readSignature(r, header.rows("signature"))
	p.readTracks(r, header.rows("tracks"))
	harmonyProblem := p.readSurface(r, header.rows("surface"))
	notes := 0
	for _, s := range segments[1:] {
		if r.problem != nil {
			break
		}
		step, kind := p.readStep(r, s)
		if kind.harmonic && r.problem == nil {
			r.problem = harmonyProblem
		}
		if r.problem == nil {
			p.steps, notes = append(p.steps, step), notes+step.Most(step.to-step.from)
		}
		if notes > limits.Notes {
			r.refuse(s[0].key.Span, "with this filter the program could make over %d notes; use coarser grids or a shorter piece", limits.Notes)
		}
	}
	if r.problem != nil {
		return nil, r.problem
	}
	return p, nil
}

func (p *Program) readSignature(r *reader, rows []row) {
	const shortestUnit, mostBeats = 32, 32
	bars := 0
	for _, row := range rows {
		if !r.has(row, 3, "a row of the signature is a number of bars, their beats and the beat, such as 8 4 1x4") {
			return
		}
		count, beats, beat := r.integer(row[0], "the number of bars", 1, MostBars), r.integer(row[1], "the number of beats", 1, mostBeats), r.positiveDuration(row[2], "the beat")
		length, unit := score.Ticks(beats)*beat, 1
		// Two dotted quarters are six eighths.
		for unit <= shortestUnit && (score.Whole/score.Ticks(unit) > beat || length%(score.Whole/score.Ticks(unit)) != 0 || beat%(score.Whole/score.Ticks(unit)) != 0 && beat%(score.Whole/shortestUnit) == 0) {
			unit *= 2
		}
		metre := score.Metre{Beats: int(length * score.Ticks(unit) / score.Whole), Unit: unit}
		if unit > shortestUnit || metre.Beats > mostBeats {
			r.refuse(row.span(), "no time signature has this length; use up to %d beats, of 1x1 down to 1x%d", mostBeats, shortestUnit)
			return
		}
		if last := len(p.Metres) - 1; last < 0 || p.Metres[last].Metre != metre {
			p.Metres = append(p.Metres, score.StatedMetre{At: p.Length, Metre: metre})
		}
		p.Length, bars = p.Length+score.Ticks(count)*length, bars+count
		if bars > MostBars || p.Seconds(p.Length) > limits.Seconds {
			r.refuse(row.span(), "the piece is over the limit of %d bars or %d hours; shorten it", MostBars, limits.Seconds/3600)
			return
		}
	}
}

// Seconds returns the moment of a place.
func (p *Program) Seconds(at score.Ticks) float64 {
	return 60 * float64(at) / float64(score.Quarter) / float64(p.Tempo)
}

func (p *Program) readTracks(r *reader, rows []row) {
	for _, row := range rows {
		if !r.has(row, 5, "a track is a name, an instrument, a volume, mute and solo, such as lead 73 100 false false") {
			return
		}
		name := row[0]
		switch {
		case strings.ContainsFunc(name.text, func(c rune) bool { return (c < 'a' || c > 'z') && (c < 'A' || c > 'Z') }):
			r.refuse(name.Span, "a track's name may hold only the letters a to z, unlike %.30q", name.text)
		case p.track(name.text) >= 0:
			r.refuse(name.Span, "there is a track %.30q already; give this one another name", name.text)
		case len(p.Tracks) == mostTracks:
			r.refuse(name.Span, "there are more tracks than the limit of %d; remove some", mostTracks)
			return
		}
		p.Tracks = append(p.Tracks, Track{
			name.text, r.integer(row[1], "the instrument", 0, Percussion), r.integer(row[2], "the volume", 0, LoudestVolume),
			r.boolean(row[3], "mute"), r.boolean(row[4], "solo"), row[1:].span(),
		})
	}
}

func (p *Program) track(name string) int {
	return slices.IndexFunc(p.Tracks, func(t Track) bool { return t.Name == name })
}

// readSurface takes any numbers, as the grammar does. It returns what a filter that needs harmony would have against them.
func (p *Program) readSurface(r *reader, rows []row) *Problem {
	const mostLabel = 1 << 30
	harmony := &reader{text: r.text}
	var at score.Ticks
	for _, row := range rows {
		if len(row) < 2 {
			r.refuse(row.span(), "a row of the surface is a duration and a number for each pitch class, such as 1x1 3 0 1 0 2 1 0 2 0 1 0 1")
		}
		h := Harmony{From: at, To: at + r.positiveDuration(row[0], "the row's duration")}
		harmony.has(row, 1+len(h.Roles), "filters need twelve numbers after a row's duration, for c to b")
		for class, w := range row[1:] {
			if r.integer(w, "a pitch class's label", 0, mostLabel); class < len(h.Roles) {
				h.Roles[class] = Role(harmony.integer(w, "a pitch class's label", int(Foreign), int(Root)))
			}
		}
		p.Surface, at = append(p.Surface, h), h.To
	}
	return harmony.problem
}

func (p *Program) readStep(r *reader, s segment) (step, filterKind) {
	kind := r.filterKind(s)
	if r.problem != nil {
		return step{}, kind
	}
	given := r.properties(s, kind.name, append([]string{"source", "input", "start", "duration"}, kind.properties()...)...)
	from := r.duration(given.word("start"), "start")
	// A filter may outlast the piece.
	own := step{from: min(from, p.Length), to: min(from+r.duration(given.word("duration"), "duration"), p.Length)}
	for _, w := range given.words("input") {
		if own.tracks = append(own.tracks, p.track(w.text)); p.track(w.text) < 0 {
			r.refuse(w.Span, "there is no track %.30q; name one of the header's, or add it there", w.text)
		}
	}
	own.Filter = kind.read(given)
	return own, kind
}
