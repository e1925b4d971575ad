package midi

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	gomidi "gitlab.com/gomidi/midi/v2"
	"gitlab.com/gomidi/midi/v2/smf"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

const (
	// plainVelocity is a mezzo-forte, for notes whose input has no velocities.
	plainVelocity = 80
	clocksQuarter = 24 // MIDI clocks in a quarter note
	// longestDelta is the most ticks that can lie between two events.
	longestDelta = 1<<28 - 1
)

// Write writes a score as a format 1 file with the timing as played: a track
// of tempos and signatures, then the right hand on channel 1 and the left on 2,
// and then any other parts.
func Write(w io.Writer, s *score.Score) error {
	if len(s.Bars) == 0 || len(s.Timing) < 2 {
		return errors.New("the score has no bars")
	}
	s = withSilences(s)
	g := newGrid(s)
	tracks, err := partTracks(s, &g)
	if err != nil {
		return err
	}
	file := smf.NewSMF1()
	file.TimeFormat = smf.MetricTicks(g.division)
	for _, t := range append([]track{conductorTrack(s, &g)}, tracks...) {
		if err := file.Add(t.encode()); err != nil {
			return err
		}
	}
	// SMF.WriteTo drops the errors of its writer, so it only gets a buffer.
	data, err := file.Bytes()
	if err != nil {
		return err
	}
	_, err = w.Write(data)
	return err
}

// track holds messages in any order of time. Those of one tick keep their order.
type track []timed[[]byte]

func (t *track) add(tick int64, message []byte) { *t = append(*t, timed[[]byte]{tick, message}) }

func (t *track) encode() smf.Track {
	encoded := make(smf.Track, 0, len(*t)+1)
	var now int64
	for _, e := range inOrder(*t) {
		for ; e.tick-now > longestDelta; now += longestDelta {
			encoded.Add(longestDelta, smf.MetaText(""))
		}
		encoded.Add(uint32(e.tick-now), e.value)
		now = e.tick
	}
	encoded.Close(0)
	return encoded
}

func conductorTrack(s *score.Score, g *grid) track {
	var t track
	if title := printed.Text(s.Title); title != "" {
		t.add(0, smf.MetaTrackSequenceName(title))
	}
	if composer := printed.Text(s.Composer); composer != "" {
		t.add(0, smf.MetaText(composerLabel+composer))
	}
	for _, m := range g.metres(s.Bars) {
		click := min(m.value.Beat()*clocksQuarter/score.Quarter, 255)
		t.add(m.tick, smf.MetaTimeSig(uint8(m.value.Beats), uint8(m.value.Unit), uint8(click), 8))
	}
	keys := []timed[score.Key]{{0, s.Bars[0].Key}}
	for i := range s.Bars {
		keys = append(keys, timed[score.Key]{g.tick(s.Bars[i].Start), s.Bars[i].Key})
	}
	for _, k := range changes(keys) {
		fifths := k.value.Fifths
		t.add(k.tick, smf.MetaKey(uint8(k.value.Tonic().Class()), !k.value.Minor, uint8(max(fifths, -fifths)), fifths < 0))
	}
	for i := range s.Bars {
		if s.Bars[i].Section != nil {
			t.add(g.tick(s.Bars[i].Start), smf.MetaMarker("Next piece"))
		}
	}
	for _, tempo := range g.tempos {
		t.add(tempo.tick, smf.MetaTempo(60e6/float64(tempo.value)))
	}
	return t
}

// partTracks returns a track for each hand of a piano, and one for any other part.
func partTracks(s *score.Score, g *grid) (tracks []track, _ error) {
	var programs []int // by channel, less that of the drums
	for _, part := range s.Parts() {
		lines := []line{{printed.Text(part.Part.Name), part.Played}}
		if part.Part == (score.Part{}) {
			lines = []line{{name: "Right hand"}, {name: "Left hand"}}
			for _, n := range part.Played {
				lines[n.Hand.Staff()].notes = append(lines[n.Hand.Staff()].notes, n)
			}
		}
		for _, l := range lines {
			channel := drumChannel
			if !part.Part.Drums {
				if channel = len(programs); channel < channelCount-1 {
					programs = append(programs, part.Part.Program)
				} else if channel = slices.Index(programs, part.Part.Program); channel < 0 {
					return nil, fmt.Errorf("a MIDI file holds %d pitched instruments, and %q is one too many; choose fewer with --tracks", channelCount-1, l.name)
				}
				if channel >= drumChannel {
					channel++
				}
			}
			tracks = append(tracks, l.track(part, g, uint8(channel)))
		}
	}
	return tracks, nil
}

// line is the notes of one track.
type line struct {
	name  string
	notes []score.Note
}

// track gives each hand the pedal, so that either sounds right alone.
func (l line) track(part *score.Score, g *grid, channel uint8) track {
	var t track
	t.add(0, smf.MetaTrackSequenceName(l.name))
	t.add(0, gomidi.ProgramChange(channel, uint8(part.Part.Program)))
	// In order of start, a release precedes a strike of the same tick.
	for _, n := range slices.SortedStableFunc(slices.Values(l.notes), func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) }) {
		on := g.tickAt(n.Start)
		t.add(on, gomidi.NoteOn(channel, uint8(n.Pitch), uint8(cmp.Or(n.Velocity, plainVelocity))))
		t.add(max(g.tickAt(n.End), on+1), gomidi.NoteOff(channel, uint8(n.Pitch)))
	}
	for _, span := range part.Pedal {
		t.add(g.tickAt(span.Start), gomidi.ControlChange(channel, sustainPedal, 127))
		t.add(g.tickAt(span.End), gomidi.ControlChange(channel, sustainPedal, 0))
	}
	return t
}
