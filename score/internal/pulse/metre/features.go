package metre

import (
	"cmp"
	"math"

	"vid2score/score/internal/network"
	"vid2score/score/internal/pulse/onset"
)

// Music is onsets placed among pulses.
type Music struct {
	Onsets  []onset.Onset
	Places  []float64 // of each onset, in pulses, never falling
	Seconds []float64 // the moment of each pulse from 0, and of the end of the last
	// Opens and Closes say that these are the piece's first and last notes, and not an excerpt's.
	Opens, Closes bool
}

// onPulse is how near, in pulses, an onset must be to a pulse to be on it. That
// is half way to the nearest third.
const onPulse = 0.17

// PulseAt returns the pulse on which a place lies, or the one before it.
func PulseAt(place float64) int { return int(math.Floor(place + onPulse)) }

// pulse is what is struck on a pulse and before the next.
type pulse struct {
	on, half *onset.Onset // half is half way to the next
	thirds   float64      // onsets a third or two thirds of the way
	count    float64      // all onsets
	plays    [2]float64   // by staff, 1 if it has an onset anywhere
	lowest   int          // pitch
	highest  int
}

const noPitch = 128

func (m Music) pulses() []pulse {
	pulses := make([]pulse, len(m.Seconds)-1)
	for k := range pulses {
		pulses[k].lowest = noPitch
	}
	for i, place := range m.Places {
		k := PulseAt(place)
		if k < 0 || k >= len(pulses) {
			continue
		}
		p, o, into := &pulses[k], &m.Onsets[i], place-float64(k)
		switch fromHalf := math.Abs(into - 0.5); {
		case into < onPulse && (p.on == nil || len(o.Notes) > len(p.on.Notes)):
			p.on = o
		case fromHalf < 0.1:
			p.half = o
		case fromHalf < 0.21:
			p.thirds++
		}
		p.count++
		p.lowest, p.highest = min(p.lowest, o.Notes[0].Pitch), max(p.highest, o.Notes[len(o.Notes)-1].Pitch)
		for staff := range p.plays {
			p.plays[staff] = max(p.plays[staff], onset.OneIf(o.Part(staff).Notes > 0))
		}
	}
	return pulses
}

// The lengths, in pulses, of the groups whose harmony is compared, and the
// distances at which the music is compared with itself.
var (
	groups = [...]int{1, 2, 3, 4, 6, 8, 12}
	lags   = [...]int{2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 16, 18, 24, 32, 48, 64}
)

// passage is how many pulses on each side make the passage that a pulse is in: about four bars.
const passage = 32

// Features returns the network's input, a row for each pulse. Nothing in it
// depends on the key.
func (m Music) Features() network.Matrix {
	pulses := m.pulses()
	columns := append(m.harmonyColumns(pulses), likenessColumns(pulses)...)
	columns = append(append(columns, m.paceColumns(pulses)...), m.endColumns(pulses)...)
	var features network.Matrix
	var row []float64
	var silence onset.Onset
	for k, p := range pulses {
		seconds := math.Log(m.Seconds[k+1] - m.Seconds[k])
		row = append(row[:0], p.thirds, min(p.count, 4)/2)
		on, half := cmp.Or(p.on, &silence), cmp.Or(p.half, &silence)
		row = describe(describe(on.AppendOuterNotes(row), on, seconds, onCues), half, seconds, halfCues)
		for _, c := range columns {
			row = append(row, c[k])
		}
		features.Append(row, len(pulses))
	}
	return features
}

// Every cue counts on a pulse, and a few between pulses, where a chord may be pushed ahead of its bar.
var (
	onCues = func() (all []onset.Cue) {
		for cue := range onset.CueCount {
			all = append(all, cue)
		}
		return all
	}()
	halfCues = []onset.Cue{onset.Thick, onset.GapAfter, onset.NewHarmony, onset.BassNew, onset.BassLowest}
)

func describe(row []float64, o *onset.Onset, logPulse float64, cues []onset.Cue) []float64 {
	row = o.AppendDegrees(row)
	for _, cue := range cues {
		row = append(row, o.Cues[cue])
	}
	for staff := range 2 {
		part := o.Part(staff)
		plays := onset.OneIf(part.Notes > 0)
		row = append(row, plays, onset.OneIf(part.Notes > 1), plays*min(max(part.Held-logPulse, -2), 3)/2)
	}
	return row
}

// column is one feature of every pulse.
type column []float64

func newColumn(pulses []pulse, value func(k int) float64) column {
	c := make(column, len(pulses))
	for k := range c {
		c[k] = value(k)
	}
	return c
}

// mean returns the mean at each pulse of those from one distance up to another.
func (c column) mean(from, to int) column {
	sums, means := make([]float64, len(c)+1), make(column, len(c))
	for k, x := range c {
		sums[k+1] = sums[k] + x
	}
	for k := range c {
		if a, b := max(k+from, 0), min(k+to, len(c)); b > a {
			means[k] = (sums[b] - sums[a]) / float64(b-a)
		}
	}
	return means
}

func (c column) around() column { return c.mean(-passage, passage+1) }

// minus returns the difference from another column, times a scale.
func (c column) minus(other column, scale float64) column {
	difference := make(column, len(c))
	for k := range c {
		difference[k] = scale * (c[k] - other[k])
	}
	return difference
}

// harmonyColumns says whether a new chord or bass note starts a group here, and how often chords change.
func (m Music) harmonyColumns(pulses []pulse) (columns []column) {
	harmony := onset.NewHarmonies(m.Onsets, m.Places)
	lowest := func(from, to int) int {
		pitch := noPitch
		for _, p := range pulses[max(from, 0):min(to, len(pulses))] {
			pitch = min(pitch, p.lowest)
		}
		return pitch
	}
	for _, size := range groups {
		change := newColumn(pulses, func(k int) float64 { return 2 * harmony.Change(float64(k), float64(size)) })
		usual := change.around()
		columns = append(columns, change.minus(usual, 2), usual)
		if size > 1 {
			columns = append(columns, newColumn(pulses, func(k int) float64 {
				bass := lowest(k, k+size)
				if bass == noPitch || bass != pulses[k].lowest {
					return 0
				}
				return 0.5 + onset.OneIf((bass-lowest(k-size, k))%12 != 0)
			}))
		}
	}
	return columns
}

// likenessColumns says after how many pulses the passage repeats itself, and where a repeat breaks off.
func likenessColumns(pulses []pulse) (columns []column) {
	var rhythms, tunes []column
	usualRhythm, usualTune := make(column, len(pulses)), make(column, len(pulses))
	for _, lag := range lags {
		rhythm, tune := make(column, len(pulses)), make(column, len(pulses))
		for k := lag; k < len(pulses); k++ {
			rhythm[k], tune[k] = pulses[k].like(&pulses[k-lag])
		}
		if lag%4 == 0 || lag == 6 {
			columns = append(columns, tune.mean(0, 4).minus(tune.mean(-4, 0), 2))
		}
		counted := newColumn(pulses, func(k int) float64 { return onset.OneIf(k >= lag) }).around()
		rhythm, tune = rhythm.around(), tune.around()
		for k := range pulses {
			rhythm[k], tune[k] = rhythm[k]/max(counted[k], 0.01), tune[k]/max(counted[k], 0.01)
			usualRhythm[k] += rhythm[k] / float64(len(lags))
			usualTune[k] += tune[k] / float64(len(lags))
		}
		rhythms, tunes = append(rhythms, rhythm), append(tunes, tune)
	}
	for i := range lags {
		columns = append(columns, rhythms[i].minus(usualRhythm, 5), tunes[i].minus(usualTune, 5))
	}
	return columns
}

// like compares two pulses, each figure from 0 to 1.
func (p *pulse) like(other *pulse) (rhythm, tune float64) {
	for _, pair := range [...][2]*onset.Onset{{p.on, other.on}, {p.half, other.half}} {
		switch {
		case pair[0] != nil && pair[1] != nil:
			like := pair[0].Like(pair[1])
			rhythm, tune = rhythm+(0.5+like.Texture)/3, tune+(like.Shape+like.Pitch)/4
		case pair[0] == pair[1]:
			rhythm, tune = rhythm+0.4, tune+0.2
		}
	}
	return rhythm, tune
}

// endColumns says how near the piece's first and last notes are.
func (m Music) endColumns(pulses []pulse) (columns []column) {
	for _, fade := range [...]float64{1, 12} { // pulses
		columns = append(columns,
			newColumn(pulses, func(k int) float64 { return 2 * onset.OneIf(m.Opens) * max(1-float64(k)/fade, 0) }),
			newColumn(pulses, func(k int) float64 { return 2 * onset.OneIf(m.Closes) * max(1-float64(len(pulses)-1-k)/fade, 0) }))
	}
	return columns
}

// paceColumns says how fast and how busy the passage is, and where its texture changes.
func (m Music) paceColumns(pulses []pulse) []column {
	const usualPulse, phrase = 0.3, 8 // seconds; pulses
	length := newColumn(pulses, func(k int) float64 { return min(2*math.Log((m.Seconds[k+1]-m.Seconds[k])/usualPulse), 3) })
	columns := []column{length.around(), length.minus(length.mean(-phrase, phrase+1), 2)}
	for _, value := range []func(p *pulse) float64{
		func(p *pulse) float64 { return onset.OneIf(p.on != nil) },
		func(p *pulse) float64 { return 2 * onset.OneIf(p.half != nil) },
		func(p *pulse) float64 { return min(p.count, 4) / 2 },
		func(p *pulse) float64 { return p.plays[0] },
		func(p *pulse) float64 { return p.plays[1] },
		func(p *pulse) float64 { return float64(p.highest) / 64 },
	} {
		c := newColumn(pulses, func(k int) float64 { return value(&pulses[k]) })
		columns = append(columns, c.around(), c.mean(0, phrase).minus(c.mean(-phrase, 0), 2))
	}
	return columns
}
