package beat

import "math"

// clock is a Kalman filter of the moment of the last onset and the length of
// the beat, both in seconds.
type clock struct {
	now, beat              float64
	nowVar, cross, beatVar float64
}

// ahead returns the clock so many beats on.
func (c clock) ahead(beats float64, h *Habits) clock {
	wander := beats * c.beat * c.beat
	c.beatVar += h.Drift * h.Drift * wander
	c.now += beats * c.beat
	c.nowVar += beats*(2*c.cross+beats*c.beatVar) + h.Slip*h.Slip*wander
	c.cross += beats * c.beatVar
	return c
}

// spread returns the variance of an onset about the clock's moment.
func (c clock) spread(h *Habits) float64 { return c.nowVar + h.Jitter*h.Jitter }

// odds returns the log density of an onset, by Student's t.
func (c clock) odds(seconds float64, h *Habits) float64 {
	spread, miss := c.spread(h), seconds-c.now
	return -(quickLog(2*math.Pi*spread) + 0.5/h.Tail + (h.Tail+1)*quickLog(1+miss*miss/spread/h.Tail)) / 2
}

// corrected returns the clock in the light of an onset. An outlier says little
// of the tempo. A player who is late stays late, while in strict time only the
// one note is astray.
func (c clock) corrected(seconds float64, h *Habits, rubato bool) clock {
	spread, miss := c.spread(h), seconds-c.now
	excess := max(miss*miss-spread, 0) / (h.Tail + 1)
	if spread += excess; rubato {
		c.nowVar += excess
	}
	onNow, onBeat := c.nowVar/spread, c.cross/spread
	return clock{
		now: c.now + onNow*miss, beat: c.beat + onBeat*miss,
		nowVar: c.nowVar * (1 - onNow), cross: c.cross * (1 - onNow), beatVar: c.beatVar - onBeat*c.cross,
	}
}

// restarted returns a clock that knows only one onset, and its beat to within a share.
func restarted(seconds, beat, doubt float64, h *Habits) clock {
	return clock{now: seconds, beat: beat, nowVar: h.Jitter * h.Jitter, beatVar: doubt * doubt * beat * beat}
}

// quickLog is math.Log to within 0.006 for positive x. It is called for every
// reading and slot, where math.Log would take much of the search's time.
func quickLog(x float64) float64 {
	const mantissaBits, bias, bulge = 52, 1023, 0.346
	bits := math.Float64bits(x)
	fraction := float64(bits&(1<<mantissaBits-1)) / (1 << mantissaBits)
	return (float64(int(bits>>mantissaBits)-bias) + fraction + bulge*fraction*(1-fraction)) * math.Ln2
}
