package midi

import (
	"fmt"
	"math"
	"strings"

	"gitlab.com/gomidi/midi/v2/smf"

	"vid2score/internal/file/limits"
	"vid2score/score"
)

const (
	mostFifths   = 7  // sharps or flats in a key signature
	shortestUnit = 64 // the largest lower number of a time signature
)

// mostEvents bounds memory: a strike, a release and two more events a note.
const mostEvents = 4 * limits.Notes

// timed is a value at a tick of the file.
type timed[T any] struct {
	tick  int64
	value T
}

// source is the channel of a track that a note came from.
type source struct{ track, channel int }

// instrument is what a channel is set to play.
type instrument struct {
	program int
	drums   bool
}

// keyEvent is a key going down or, with velocity 0, coming up.
type keyEvent struct {
	tick            int64
	from            source
	pitch, velocity int
	instrument           // of a strike
	endsAll         bool // it stands for a message that ends all of the channel's notes
}

// pedalEvent is the sustain pedal of one channel going down or coming up.
type pedalEvent struct {
	channel uint8
	down    bool
}

// contents is all that a file holds of use to a piano score, in file order.
type contents struct {
	keyEvents  []keyEvent
	controls   []timed[control]
	tempos     []timed[float64] // seconds a quarter note
	metres     []timed[score.Metre]
	signatures []timed[score.Key]
	names      map[int]string // by track
	composer   string
}

func collect(f file) (*contents, error) {
	c := &contents{names: map[int]string{}}
	for track, data := range f.tracks {
		s := scanner{rest: data}
		for {
			message, err := s.next()
			if err != nil {
				return nil, damaged(fmt.Errorf("%w in track %d", err, track+1))
			}
			if message == nil {
				break
			}
			if message.IsMeta() {
				c.addMeta(track, s.tick, message)
			} else {
				c.addPlayed(track, s.tick, message)
			}
			if err := c.checkSize(); err != nil {
				return nil, err
			}
		}
	}
	return c, nil
}

func (c *contents) checkSize() error {
	if len(c.keyEvents)+len(c.controls)+len(c.tempos)+len(c.metres)+len(c.signatures) > mostEvents {
		return fmt.Errorf("it has more events than the limit of %d; cut it into parts", mostEvents)
	}
	return nil
}

func (c *contents) addPlayed(track int, tick int64, message smf.Message) {
	var channel, pitch, velocity uint8
	if message.GetNoteStart(&channel, &pitch, &velocity) || message.GetNoteEnd(&channel, &pitch) {
		c.keyEvents = append(c.keyEvents, keyEvent{tick: tick, from: source{track, int(channel)}, pitch: int(pitch), velocity: int(velocity)})
	} else if change, ok := controlOf(message); ok {
		c.controls = append(c.controls, timed[control]{tick, change})
	}
}

// addMeta passes over impossible tempos and signatures, as players do.
func (c *contents) addMeta(track int, tick int64, message smf.Message) {
	var (
		bpm                 float64
		beats, unit, number uint8
		major, flat         bool
		text                string
	)
	switch {
	case message.GetMetaTempo(&bpm) && !math.IsInf(bpm, 0):
		c.tempos = append(c.tempos, timed[float64]{tick, 60 / bpm})
	case message.GetMetaMeter(&beats, &unit) && beats > 0 && unit > 0 && unit <= shortestUnit:
		c.metres = append(c.metres, timed[score.Metre]{tick, score.Metre{Beats: int(beats), Unit: int(unit)}})
	case message.GetMetaKeySig(nil, &number, &major, &flat) && number <= mostFifths:
		key := score.Key{Fifths: int(number), Minor: !major}
		if flat {
			key.Fifths = -key.Fifths
		}
		c.signatures = append(c.signatures, timed[score.Key]{tick, key})
	case message.GetMetaTrackName(&text) && c.names[track] == "":
		c.names[track] = decodeText(text)
	case message.GetMetaText(&text) && strings.HasPrefix(text, composerLabel):
		c.composer = decodeText(strings.TrimPrefix(text, composerLabel))
	}
}
