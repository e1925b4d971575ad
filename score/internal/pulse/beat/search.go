package beat

import (
	"cmp"
	"math"
	"slices"
)

const (
	// beamWidth is how many readings are kept at each onset, and half as many again for each further beat of a group.
	beamWidth = 24
	// Only the best few of them may pause or change their tempo or manner.
	leaders = 3
	// Of the readings on one slot with tempos in one band, only the best can
	// matter. A band is this wide, as a logarithm.
	band, bands = 0.05, 48
	// tempoSlack is how far, as a logarithm, the tempo may stray at no cost.
	tempoSlack = 0.1
	// WidestRatio bounds how far a beat is from the Feel's, and insistentRatio where the Feel insists.
	WidestRatio, insistentRatio = 3.0, 1.1
	// firstDoubt is the share by which the opening tempo may miss the Feel's.
	firstDoubt = 0.2
	// An exact Feel is this near, and starts this far ahead.
	exactDoubt, exactOdds = 0.003, 10.0
)

// beamOdds is how far a reading may lag the best. One in strict time is cheap to
// keep, and dear to find again after a syncopated opening.
var beamOdds = [manners]float64{Strict: 22, Steady: 15, Flowing: 13, Rubato: 10}

// swings are the shares of a swung beat that its first half may take: from a
// light 4:3 to short of a dotted 3:1.
var swings = [...]float64{0.57, 0.6, 0.63, 2.0 / 3, 0.7}

// reading is one account of the onsets so far.
type reading struct {
	odds float64
	clock
	usual    float64 // seconds: the beat of the last few bars, to which "a tempo" returns
	mark             // of the last onset that is on a slot
	lastWait int     // its class
	swing    int     // index into search.places
	strayed  bool    // there has been an onset since
	saved    int32   // the index of the mark among search.marks, or -1
}

// mark puts an onset on a slot, counted from the first beat.
type mark struct {
	onset, slot int32
	before      int32 // index into search.marks, or -1
	manner      Manner
	broken      bool // by a pause or a new tempo, since the mark before
}

type search struct {
	Music
	Feel
	places            [][Slots]float64 // for each swing, the share of the beat before each slot
	cycle             int              // slots in a group of beats
	shortest, longest float64          // seconds of a beat

	marks    []mark
	readings []reading // the best first

	// For the onset in hand:
	onset   int
	accent  [MostGrouped * Slots]float64
	longer  float64 // a player's wait for it, as a multiple of that in tempo
	offered []reading
	holders []int32 // for each slot, band and so on, 1 more than an index into offered
	taken   []int   // the holders in use
	lead    float64 // the odds of the best offer
}

// Follow returns the best reading of the music in a feel.
func (m Music) Follow(feel Feel) Track { return m.Race([]Feel{feel})[0] }

// Race follows several feels, and returns those that were never far behind, the best first.
func (m Music) Race(feels []Feel) (tracks []Track) {
	const behind, eachOnset = 25.0, 0.35 // log odds
	var searches []*search
	for _, feel := range feels {
		searches = append(searches, newSearch(m, feel))
	}
	for onset := range m.times {
		lead := math.Inf(-1)
		for _, s := range searches {
			if s.take(onset); !s.Swing { // which may yet turn out not to swing
				lead = max(lead, s.lead)
			}
		}
		searches = slices.DeleteFunc(searches, func(s *search) bool { return s.lead < lead-behind-eachOnset*float64(onset) })
	}
	for _, s := range searches {
		tracks = append(tracks, s.track(s.readings[0]))
	}
	slices.SortStableFunc(tracks, func(a, b Track) int { return cmp.Compare(b.Odds, a.Odds) })
	return tracks
}

// take moves every reading on to an onset.
func (s *search) take(onset int) {
	s.onset, s.accent, s.lead = onset, s.accentOdds(onset, s.Feel), math.Inf(-1)
	s.longer = math.Exp(s.model.Costs.Lingering * LingeringUnit * float64(s.accents.Row(onset)[Lingering]))
	if s.times[onset]-s.times[0] < longestFlourish {
		s.begin()
	}
	for rank := range s.readings {
		r := &s.readings[rank]
		s.carryOn(r, false)
		s.stray(r)
		if rank < leaders {
			s.change(r)
		}
	}
	s.keep()
}

// floor returns the odds that a reading must beat.
func (s *search) floor(r *reading) float64 { return s.lead - beamOdds[r.manner] }

func newSearch(m Music, feel Feel) *search {
	shares, ratio := []float64{0.5}, WidestRatio
	if feel.Swing {
		shares = swings[:]
	}
	if feel.Insist {
		ratio = insistentRatio
	}
	s := &search{Music: m, Feel: feel, cycle: max(feel.Groups[0], 1) * max(feel.Groups[1], 1) * Slots, shortest: feel.Seconds / ratio, longest: feel.Seconds * ratio}
	for _, share := range shares {
		var places [Slots]float64
		for slot := range places {
			places[slot] = float64(slot) / Slots
			if slot%3 == 0 { // triplets are not swung
				places[slot] += (2*share - 1) * min(places[slot], 1-places[slot])
			}
		}
		s.places = append(s.places, places)
	}
	s.holders = make([]int32, len(shares)*int(manners)*2*s.cycle*bands)
	return s
}

// longestFlourish is the seconds of grace notes, or of a rolled chord, that may come before the first slot.
const longestFlourish = 0.3

// begin tries an early onset as the first, on each pulse and half pulse.
func (s *search) begin() {
	const offBeat, offPulse = 1.5, 3.0 // costs
	for swing := range s.places {
		for manner := range manners {
			for slot := 0; slot < s.cycle; slot += Slots / s.Parts / 2 {
				habits := &s.model.Costs.Habits[manner]
				r := reading{
					odds: s.accent[slot] - float64(s.onset)*(habits.Ornament+offPulse), clock: restarted(s.times[s.onset], s.Seconds, firstDoubt, habits), usual: s.Seconds,
					mark: mark{onset: int32(s.onset), slot: int32(slot), before: -1, manner: manner}, lastWait: WaitClass(Waits), swing: swing, saved: -1,
				}
				if s.Exact && manner == Strict {
					r.odds, r.clock = r.odds+exactOdds, restarted(s.times[s.onset], s.Seconds, exactDoubt, habits)
				}
				if slot%(Slots/s.Parts) != 0 {
					r.odds -= offPulse
				} else if slot%Slots != 0 {
					r.odds -= offBeat
				}
				s.offer(&r)
			}
		}
	}
}

// beats returns the length of a wait from a reading's slot, as it is played.
func (s *search) beats(r *reading, wait int) float64 {
	from := int(r.slot) % Slots
	return float64((from+wait)/Slots) + s.places[r.swing][(from+wait)%Slots] - s.places[r.swing][from]
}

// waits calls try with each wait, in slots, between two numbers of beats, and
// with the odds of a reading that takes it, less those of its timing, which are at most bestTiming.
func (s *search) waits(r *reading, fewest, most, bestTiming float64, try func(wait int, odds float64)) {
	const (
		swingShift = 5 // slots
		mostTried  = 4 * Slots
	)
	from, to := int(math.Ceil(fewest*Slots)), int(most*Slots)
	if s.Swing {
		from, to = from-swingShift, to+swingShift
	}
	if excess := to - from - mostTried; excess > 0 {
		from, to = from+excess/2, to-excess/2
	}
	next := s.model.Rhythms.after(s.Parts, int(r.slot)%Slots, r.lastWait)
	for wait := max(from, 1); wait <= to; wait++ {
		if odds := r.odds + next.odds(wait) + s.accent[(int(r.slot)+wait)%s.cycle]; odds+bestTiming > s.floor(r) {
			try(wait, odds)
		}
	}
}

// longestRest, in beats, is the longest silence that is counted. A longer one is a pause.
const longestRest = 128

// carryOn offers the onset in time. The reading is broken if its tempo has just been changed.
func (s *search) carryOn(r *reading, broken bool) {
	const reach = 3.5 // standard deviations
	habits, seconds := &s.model.Costs.Habits[r.manner], s.times[s.onset]
	longer := 1.0
	if r.manner.live() {
		longer = s.longer
	}
	beats := max(seconds-r.now, 0) / r.beat / longer
	if beats > longestRest {
		return
	}
	spread := r.ahead(beats*longer, habits).spread(habits)
	slack := reach*math.Sqrt(spread)/r.beat + 0.5/Slots
	s.waits(r, beats-slack, beats+slack, -quickLog(2*math.Pi*spread)/2, func(wait int, odds float64) {
		expected := r.ahead(s.beats(r, wait)*longer, habits)
		if odds += expected.odds(seconds, habits); odds > s.floor(r) {
			s.advance(*r, wait, odds, expected.corrected(seconds, habits, r.manner.live()), broken)
		}
	})
}

// stray offers the onset as one that is on no slot, such as a grace note or part of a rolled chord.
func (s *search) stray(r *reading) {
	const near = 0.11 // seconds
	habits, i := &s.model.Costs.Habits[r.manner], s.onset
	if s.times[i]-r.now > longestRest*r.beat {
		return
	}
	cost := habits.Stray
	if s.times[i]-s.times[i-1] < near || i+1 < len(s.times) && s.times[i+1]-s.times[i] < near {
		cost = habits.Ornament
	}
	if odds := r.odds - cost + s.accent[1]; odds > s.floor(r) {
		strayed := *r
		strayed.odds, strayed.strayed = odds, true
		s.offer(&strayed)
	}
}

// advance offers a reading moved on by a wait, with its new odds and clock.
func (s *search) advance(r reading, wait int, odds float64, c clock, broken bool) {
	const (
		mostPulled = 4.0   // beats of one wait
		settled    = 0.004 // the share to which a strict beat must be known to become the usual one
		// The usual beat follows the present one within so many beats.
		strictMemory, rubatoMemory = 6.0, 32.0
	)
	c.beat = min(max(c.beat, s.shortest), s.longest)
	beats, astray := min(float64(wait)/Slots, mostPulled), max(math.Abs(quickLog(c.beat/s.Seconds))-tempoSlack, 0)
	r.odds, r.clock = odds-s.model.Costs.Habits[r.manner].Pull*astray*astray*beats, c
	if r.manner != Strict {
		r.usual += (c.beat - r.usual) * beats / rubatoMemory
	} else if c.beatVar < settled*settled*c.beat*c.beat {
		r.usual += (c.beat - r.usual) * beats / strictMemory
	}
	r.onset, r.slot, r.before = int32(s.onset), r.slot+int32(wait), r.saved
	r.lastWait, r.broken, r.strayed, r.saved = WaitClass(wait), broken, false, -1
	s.offer(&r)
}

func (s *search) offer(r *reading) {
	if r.odds <= s.floor(r) || s.Insist && r.manner.live() { // rubato would follow the notes to any tempo
		return
	}
	s.lead = max(s.lead, r.odds)
	key := 2 * ((r.swing*int(manners)+int(r.manner))*s.cycle + int(r.slot)%s.cycle)
	if r.strayed {
		key++
	}
	key = key*bands + min(max(int(quickLog(r.beat/s.Seconds)/band+bands/2+0.5), 0), bands-1)
	if holder := s.holders[key]; holder == 0 {
		s.offered, s.taken = append(s.offered, *r), append(s.taken, key)
		s.holders[key] = int32(len(s.offered))
	} else if s.offered[holder-1].odds < r.odds {
		s.offered[holder-1] = *r
	}
}

// keep makes the best offers the readings.
func (s *search) keep() {
	order := s.taken[:0]
	for i, key := range s.taken {
		if s.holders[key] = 0; s.offered[i].odds > s.floor(&s.offered[i]) {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(s.offered[b].odds, s.offered[a].odds) })
	s.readings = s.readings[:0]
	for _, i := range order[:min(len(order), beamWidth*(1+s.cycle/Slots)/2)] {
		r := s.offered[i]
		if r.saved < 0 {
			r.saved, s.marks = int32(len(s.marks)), append(s.marks, r.mark)
		}
		s.readings = append(s.readings, r)
	}
	s.offered, s.taken = s.offered[:0], s.taken[:0]
}
