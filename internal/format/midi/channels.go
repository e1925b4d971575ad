package midi

// A message can change what another track's notes mean, so this file plays all
// tracks together, in order of time, as a synthesiser would.

import (
	"cmp"
	"slices"

	"vid2score/score"
)

const (
	channelCount = 16
	drumChannel  = 9 // channel 10, until the file says otherwise
)

// Banks that say whether a channel plays drums.
const (
	gm2DrumBank   = 120
	gm2MelodyBank = 121
	xgEffectsKit  = 126
	xgDrumBank    = 127
)

// heldKey is a key as one track plays it.
type heldKey struct{ track, pitch int }

type channelState struct {
	instrument
	pedalDown    bool
	bank         uint8
	bankSelected bool             // and waiting for a program change, which puts it into effect
	struck       map[heldKey]bool // since all notes were last ended
}

// player works out what instrument strikes each key.
type player struct {
	standard standard
	channels [channelCount]channelState

	keyEvents []keyEvent
	pedal     []timed[pedalEvent]

	strikes, offKeyboard int
}

// play takes the controls of a tick before its keys, and a reset before other
// controls, so that one track's set-up does not undo another's.
func play(keys []keyEvent, controls []timed[control]) *player {
	slices.SortStableFunc(keys, func(a, b keyEvent) int { return cmp.Compare(a.tick, b.tick) })
	slices.SortStableFunc(controls, func(a, b timed[control]) int {
		return cmp.Or(cmp.Compare(a.tick, b.tick), cmp.Compare(min(a.value.action, resetAll+1), min(b.value.action, resetAll+1)))
	})
	p := &player{}
	p.channels[drumChannel].drums = true
	for len(keys)+len(controls) > 0 {
		if len(keys) == 0 || len(controls) > 0 && controls[0].tick <= keys[0].tick {
			p.obey(controls[0].tick, controls[0].value)
			controls = controls[1:]
		} else {
			p.press(keys[0])
			keys = keys[1:]
		}
	}
	return p
}

func (p *player) press(e keyEvent) {
	channel := &p.channels[e.from.channel]
	switch {
	case e.velocity == 0:
		p.keyEvents = append(p.keyEvents, e)
	case !channel.drums && (e.pitch < score.LowestKey || e.pitch > score.HighestKey):
		p.offKeyboard++
	default:
		if channel.struck == nil {
			channel.struck = map[heldKey]bool{}
		}
		channel.struck[heldKey{e.from.track, e.pitch}] = true
		e.instrument = channel.instrument
		p.keyEvents = append(p.keyEvents, e)
		p.strikes++
	}
}

func (p *player) obey(tick int64, c control) {
	channel := &p.channels[c.channel]
	switch c.action {
	case resetAll:
		p.standard = standard(c.value)
		for number := range uint8(channelCount) {
			p.endNotes(tick, number)
			p.movePedal(tick, number, false)
			p.channels[number] = channelState{instrument: instrument{drums: number == drumChannel}}
		}
	case movePedal:
		p.movePedal(tick, c.channel, c.value >= pedalDownFrom && !channel.drums)
	case endNotes:
		p.endNotes(tick, c.channel)
	case selectBank:
		channel.bank, channel.bankSelected = c.value, true
	case changeProgram:
		if channel.program = int(c.value); channel.bankSelected {
			channel.drums, channel.bankSelected = p.playsDrums(c.channel), false
		}
	case setDrums:
		channel.drums = c.value != 0
	}
}

// playsDrums tells what a channel is once its bank takes effect.
func (p *player) playsDrums(number uint8) bool {
	switch channel := p.channels[number]; {
	case channel.bank == gm2DrumBank:
		return true
	case channel.bank == gm2MelodyBank:
		return false
	case p.standard == rolandGS: // its banks 126 and 127 are melodic, and no bank changes a part's kind
		return channel.drums
	case channel.bank == xgDrumBank || channel.bank == xgEffectsKit:
		return true
	default: // General MIDI files often select bank 0 on every channel, the drums' too
		return number == drumChannel && channel.drums && p.standard != yamahaXG
	}
}

func (p *player) movePedal(tick int64, channel uint8, down bool) {
	if state := &p.channels[channel]; state.pedalDown != down {
		state.pedalDown = down
		p.pedal = append(p.pedal, timed[pedalEvent]{tick, pedalEvent{channel, down}})
	}
}

func (p *player) endNotes(tick int64, channel uint8) {
	for key := range p.channels[channel].struck {
		p.keyEvents = append(p.keyEvents, keyEvent{tick: tick, from: source{key.track, int(channel)}, pitch: key.pitch, endsAll: true})
	}
	p.channels[channel].struck = nil
}
