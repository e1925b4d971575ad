package pulse

import (
	"cmp"
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/pulse/beat"
	"vid2score/score/internal/pulse/metre"
)

// usualFeels reach every tempo between them, since each finds its own within about a fifth.
var usualFeels = []beat.Feel{
	{Seconds: 0.45, Parts: 2}, {Seconds: 0.62, Parts: 2}, {Seconds: 0.85, Parts: 2},
	{Seconds: 0.52, Parts: 3}, {Seconds: 0.74, Parts: 3}, {Seconds: 1.05, Parts: 3},
	{Seconds: 0.38, Parts: 2, Swing: true}, {Seconds: 0.58, Parts: 2, Swing: true},
}

const (
	// auditionOnsets is about a minute of music: enough to tell a likely pulse from a poor one.
	auditionOnsets = 200
	// The best few pulses are followed through the whole piece, unless they lag by poorReading.
	finalists, poorReading = 2, 1.5
	// samePulse is the logarithm of a ratio within which two pulses are one.
	samePulse = 0.04
)

// heardPulse is a pulse that was followed, and what the network heard at each.
type heardPulse struct {
	beat.Track
	*metre.Evidence
	first   int       // the track's number for the pulse of the first onset, which the evidence calls 0
	seconds []float64 // the moment of each pulse, and of the end of the last
	freedom []beat.Freedom
	lengths []float64 // of the pulse at each onset, in seconds
}

// likelyPulses tries each feel on an excerpt, and follows the best through the piece.
func (m *music) likelyPulses() (pulses []*heardPulse) {
	if m.file != nil {
		for _, track := range m.file.tracks(m.times) {
			pulses = append(pulses, m.hear(track))
		}
		return pulses
	}
	heard := m.model.Beat.Hear(m.onsets)
	from := max(len(m.times)-auditionOnsets, 0) / 3 // openings are often free, or thin
	to := min(from+auditionOnsets, len(m.times))
	excerpt := &music{Hints: Hints{Metre: m.Metre}, model: m.model, onsets: m.onsets[from:to], times: m.times[from:to], opens: from == 0, closes: to == len(m.times)}
	follow := func(r reading, hinted bool) {
		feel := r.Feel
		if usual := usualBeat(r.Track); !hinted || r.Rubato < 0.5 && apart(usual, feel.Seconds) < nearHint {
			feel.Seconds, feel.Exact = usual, r.Rubato < 0.5
		}
		if feel.Groups = r.groups(); to-from < len(m.times) || len(r.Timing) > 2 {
			r.heardPulse = m.hear(heard.Follow(feel))
		}
		pulses = append(pulses, r.heardPulse)
	}
	if m.BPM > 0 {
		hinted := *excerpt
		hinted.BPM = m.BPM
		for _, r := range hinted.audition(heard.Excerpt(from, to), m.hintedFeels()) {
			follow(r, true)
		}
		if m.hintHolds(pulses) {
			return pulses
		}
		if feel := m.hintedFeels()[0]; m.Metre != (score.Metre{}) {
			feel.Insist = true
			pulses = append(pulses, m.hear(heard.Follow(feel)))
		}
	}
	for _, r := range excerpt.audition(heard.Excerpt(from, to), usualFeels) {
		follow(r, false)
	}
	return pulses
}

// audition returns the best reading of each of the best feels.
func (m *music) audition(heard beat.Music, feels []beat.Feel) (best []reading) {
	tracks := slices.DeleteFunc(heard.Race(feels), func(t beat.Track) bool { return t.Swing && !swings(m.times, t.Timing) })
	for i, track := range tracks {
		same := func(other beat.Track) bool {
			return other.Parts == track.Parts && other.Swing == track.Swing && apart(usualBeat(other), usualBeat(track)) < samePulse
		}
		if slices.ContainsFunc(tracks[:i], same) {
			continue
		}
		if readings := m.readings(m.hear(track)); len(readings) > 0 {
			best = append(best, m.nearestHint(readings))
		}
	}
	slices.SortStableFunc(best, likelierFirst)
	best = best[:min(len(best), finalists)]
	if last := len(best) - 1; last > 0 && best[last].odds < best[0].odds-poorReading {
		return best[:last]
	}
	return best
}

// hintedFeels returns the levels of the metre that are easy to follow at the
// given tempo, the easiest first. With no metre, the beat may be simple or compound.
func (m *music) hintedFeels() (feels []beat.Feel) {
	const easiest, easy = 0.62, 1.85 // seconds, and a ratio from that
	metres, quarter := []score.Metre{m.Metre}, 60/m.BPM
	if m.Metre == (score.Metre{}) {
		metres = []score.Metre{commonTime, {Beats: 6, Unit: 8}}
	}
	for _, signature := range metres {
		for _, value := range [...]score.Ticks{score.Quarter / 8, score.Quarter / 6} {
			levels, _ := metre.Levels(signature, value)
			for _, level := range levels {
				feel := beat.Feel{Seconds: quarter * float64(value) * float64(level.Pulses) / float64(score.Quarter), Parts: level.Parts}
				if level.Parts <= 3 && !slices.Contains(feels, feel) {
					feels = append(feels, feel)
				}
			}
		}
	}
	if simple := metres[0].Unit <= 4 && !metres[0].Compound(); simple {
		feels = append(feels, beat.Feel{Seconds: quarter, Parts: 3}, beat.Feel{Seconds: quarter, Parts: 2, Swing: true})
	} else if len(feels) == 0 {
		return usualFeels[:1]
	}
	slices.SortStableFunc(feels, func(a, b beat.Feel) int { return cmp.Compare(apart(a.Seconds, easiest), apart(b.Seconds, easiest)) })
	easiestFeel := feels[0]
	return slices.DeleteFunc(feels, func(f beat.Feel) bool { return f != easiestFeel && apart(f.Seconds, easiest) > math.Log(easy) })
}

// groups returns how a reading in rubato groups its beats, up to the bar.
func (r reading) groups() [2]int {
	if r.Rubato <= 0.5 {
		return [2]int{}
	}
	levels, _ := metre.Levels(r.path.Steps[len(r.path.Steps)/2].Metre, r.value)
	return Groups(levels, r.Parts)
}

// Groups returns the parts of the levels above a beat of so many pulses, as far as the beat's search can count them.
func Groups(levels []metre.Level, pulses int) (groups [2]int) {
	beats := 1
	for i := range groups {
		above := slices.IndexFunc(levels, func(l metre.Level) bool { return l.Pulses == l.Parts*beats*pulses })
		if above < 0 || levels[above].Parts > 3 || beats*levels[above].Parts > beat.MostGrouped {
			break
		}
		groups[i], beats = levels[above].Parts, beats*levels[above].Parts
	}
	return groups
}

// usualBeat returns the median seconds of a track's beat at its onsets.
func usualBeat(t beat.Track) float64 { return median(pulseLengths(t)) * float64(t.Parts) }

// pulseLengths returns the seconds of a pulse at each onset, over a few beats and leaving out pauses.
func pulseLengths(t beat.Track) []float64 {
	const beats = 2
	lengths := make([]float64, len(t.Pulses))
	for i, place := range t.Pulses {
		at := score.Ticks(place * float64(t.Pulse()))
		length := (t.Timing.Seconds(at+beats*score.Quarter) - t.Timing.Seconds(at)) / beats
		if apart(length, t.Seconds) > math.Log(beat.WidestRatio) {
			length = t.Seconds
		}
		lengths[i] = length / float64(t.Parts)
	}
	return lengths
}

// hear runs the metre's network on a track.
func (m *music) hear(t beat.Track) *heardPulse {
	p := &heardPulse{Track: t, first: metre.PulseAt(t.Pulses[0]), lengths: pulseLengths(t)}
	places := make([]float64, len(t.Pulses))
	for i, place := range t.Pulses {
		places[i] = place - float64(p.first)
	}
	count := metre.PulseAt(places[len(places)-1]) + 1
	for k := range count + 1 {
		p.seconds = append(p.seconds, t.Timing.Seconds(score.Ticks(p.first+k)*t.Pulse()))
	}
	p.freedom = make([]beat.Freedom, count)
	for i, place := range places {
		k := metre.PulseAt(place)
		p.freedom[k] = max(p.freedom[k], t.Freedom[i])
	}
	p.Evidence = metre.Hear(m.model.Metre, metre.Music{Onsets: m.onsets, Places: places, Seconds: p.seconds, Opens: m.opens, Closes: m.closes})
	return p
}

// nearest returns the pulse closest to a moment, which may lie outside those that were heard.
func (p *heardPulse) nearest(seconds float64) int {
	return int(math.Round(p.Timing.Place(seconds)/float64(p.Pulse()))) - p.first
}
