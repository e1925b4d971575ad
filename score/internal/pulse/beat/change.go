package beat

import "math"

// change offers the onset after a change of manner or tempo, or after a pause.
func (s *search) change(r *reading) {
	const aTempoDoubt = 0.02 // share of the beat
	// A beat that goes on fitting is not given up. Otherwise a long syncopated
	// passage could pay for moving it.
	free := r.manner.live() || !s.keepsTime(r)
	for manner := range manners {
		habits, changed := &s.model.Costs.Habits[manner], *r
		if manner > r.manner && !free {
			break
		}
		if manner != r.manner {
			changed.manner, changed.odds = manner, r.odds-habits.Enter
			s.carryOn(&changed, false)
		}
		if !free || manner > r.manner {
			continue
		}
		s.newTempo(changed)
		if math.Abs(r.beat/r.usual-1) > 2*aTempoDoubt {
			changed.odds -= habits.ATempo
			changed.clock = restarted(r.now, r.usual, aTempoDoubt+habits.Drift, habits)
			s.carryOn(&changed, true)
		}
	}
	if free {
		s.pause(*r)
	}
}

// keepsTime reports whether the next few onsets fall on a reading's half pulses,
// but for one or but for triplets against them, and some on its pulses.
func (s *search) keepsTime(r *reading) bool {
	const ahead, jitters = 5, 3
	habits := &s.model.Costs.Habits[r.manner]
	next, misses := s.times[s.onset:min(s.onset+ahead, len(s.times))], 0
	triplets, onPulse := 0, false // triplets are among the misses
	for _, seconds := range next {
		beats := (seconds - r.now) / r.beat
		into := math.Mod(s.places[r.swing][int(r.slot)%Slots]+beats, 1)
		miss, tripletMiss := 1-into, 1.0
		for slot, place := range s.places[r.swing] {
			if slot%(Slots/s.Parts/2) == 0 {
				miss = min(miss, math.Abs(into-place))
				onPulse = onPulse || slot%(Slots/s.Parts) == 0 && math.Abs(math.Remainder(into-place, 1))*r.beat < jitters*habits.Jitter
			} else if slot%(Slots/4) == 0 || slot%(Slots/3) == 0 {
				tripletMiss = min(tripletMiss, math.Abs(into-place))
			}
		}
		if miss*r.beat > jitters*habits.Jitter || beats > longestRest {
			if misses++; tripletMiss*r.beat < jitters*habits.Jitter {
				triplets++
			}
		}
	}
	return onPulse && (misses <= len(next)/ahead || misses == triplets) && next[0]-r.now <= longestRest*r.beat
}

// newTempo offers the onset as the first of a tempo that owes little to the last.
func (s *search) newTempo(r reading) {
	const usualStep, greatestStep = 0.22, 1.9 // a logarithm, and a ratio
	habits, seconds := &s.model.Costs.Habits[r.manner], s.times[s.onset]
	length := seconds - r.now
	if length <= 0 || length > longestRest*r.beat {
		return
	}
	r.odds -= habits.NewTempo
	bestTiming := -quickLog(2 * usualStep * length)
	s.waits(&r, length/r.beat/greatestStep, length/r.beat*greatestStep, bestTiming, func(wait int, odds float64) {
		beat := length / s.beats(&r, wait)
		if beat < s.shortest || beat > s.longest {
			return
		}
		odds += bestTiming - math.Abs(quickLog(beat/r.beat))/usualStep
		if odds > s.floor(&r) {
			s.advance(r, wait, odds, restarted(seconds, beat, math.Sqrt2*habits.Jitter/length, habits), true)
		}
	})
}

// pause offers the onset after a fermata or a breath, at the tempo before it.
func (s *search) pause(r reading) {
	const (
		shortest           = 0.1      // seconds that a pause adds
		usualRatio, spread = 0.6, 0.6 // of the logarithm of its length over that written
		longestHeld        = 8.0      // beats
		doubt              = 0.01     // share of the beat
	)
	habits, seconds := &s.model.Costs.Habits[r.manner], s.times[s.onset]
	length := seconds - r.now
	if length <= shortest {
		return
	}
	r.odds -= habits.Pause
	bestTiming := -quickLog(math.Sqrt(2*math.Pi) * spread * length)
	resumed := restarted(seconds, r.beat, doubt+math.Sqrt(max(r.beatVar, 0))/r.beat, habits)
	most := min((length-shortest)/r.beat, longestHeld)
	s.waits(&r, most/longestHeld, most, bestTiming, func(wait int, odds float64) {
		miss := (quickLog(length/(r.beat*s.beats(&r, wait))) - usualRatio) / spread
		s.advance(r, wait, odds+bestTiming-miss*miss/2, resumed, true)
	})
}
