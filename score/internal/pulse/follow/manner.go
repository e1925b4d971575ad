package follow

import "math"

// manner is how freely the music is timed. Tempos are logarithms.
type manner struct {
	jitter  float64 // seconds by which any onset may miss
	uneven  float64 // the share of a step by which an onset within it may miss as well
	wander  float64 // the usual change of tempo from one step to the next
	tail    float64 // degrees of freedom of that change: the fewer, the likelier a sudden one
	hurry   float64 // how many times more a quickening costs than a slowing
	lasting float64 // the share of a change that carries on to the next step
	sudden  float64 // the most that carries on; more than this is a pause, not a new tempo
	pull    float64 // the cost a step of straying from the plan's tempo, times the square
	resumes float64 // the log odds of going straight back to that tempo
	peak    float64 // the log density of no change, for a spread of 1
}

var (
	played    = newManner(manner{jitter: 0.018, uneven: 0.035, wander: 0.065, tail: 3, hurry: 1, lasting: 0.4, sudden: 0.12, pull: 2, resumes: -3})
	sequenced = newManner(manner{jitter: 0.008, tail: 1, hurry: 2, lasting: 0.9, sudden: 0.6, pull: 0.7, resumes: -2.5})
)

func newManner(m manner) manner {
	above, _ := math.Lgamma((m.tail + 1) / 2)
	below, _ := math.Lgamma(m.tail / 2)
	m.peak = above - below - math.Log(m.tail*math.Pi)/2
	return m
}

// spread returns the expected error in the tempo of a stride of so many seconds.
func (m *manner) spread(seconds float64) float64 {
	return hypot(m.wander, math.Sqrt2*m.jitter/seconds)
}

// changeOdds is Student's t, less its peak, for a change of so many spreads.
func (m *manner) changeOdds(spreads float64) float64 {
	odds := -(m.tail + 1) / 2 * quickLog(1+spreads*spreads/m.tail)
	if spreads < 0 {
		return m.hurry * odds
	}
	return odds
}

func (m *manner) adapt(change float64) float64 {
	return min(max(change*m.lasting, -m.sudden), m.sudden)
}

// hypot is math.Hypot without its care for overflow, which is slow.
func hypot(a, b float64) float64 { return math.Sqrt(a*a + b*b) }

// quickLog is math.Log to within 0.006 for positive x. It is called for every
// path and stride, where math.Log would take much of the search's time.
func quickLog(x float64) float64 {
	const mantissaBits, bias, bulge = 52, 1023, 0.346
	bits := math.Float64bits(x)
	fraction := float64(bits&(1<<mantissaBits-1)) / (1 << mantissaBits)
	return (float64(int(bits>>mantissaBits)-bias) + fraction + bulge*fraction*(1-fraction)) * math.Ln2
}
