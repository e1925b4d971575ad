package main

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"vid2score/score"
	"vid2score/score/internal/testkit/training"
)

// take is a performance whose bars are known.
type take struct {
	training.Work
	score.Performance
	timing score.Timing
	bars   []training.Bar // a pickup is a full bar, which starts before the notes
	live   bool
	// The notes include the first and the last of the work.
	opens, closes bool
}

// shelf is works of one kind, and its share of the exercises.
type shelf struct {
	name   string
	share  float64
	scores []training.Score
	takes  []take
}

// library is the training data by kind. Tutorials are mostly pop, so pop has
// far more than its share by number.
type library []shelf

func notHeldOut(w training.Work) bool { return !w.HeldOut() }

// shelve sorts the works that pass a test.
func shelve(c corpus, wanted func(training.Work) bool) (library, error) {
	scores, err := c.scores()
	if err != nil {
		return nil, err
	}
	recordings, err := c.recordings()
	if err != nil {
		return nil, err
	}
	l := library{{name: "pop scores", share: 0.3}, {name: "classical scores", share: 0.17}, {name: "songs", share: 0.2},
		{name: "pop recordings", share: 0.18}, {name: "classical recordings", share: 0.15}}
	styles := []training.Style{training.Pop, training.Classical, training.Song}
	for _, s := range scores {
		if i := slices.Index(styles, s.Style); i >= 0 && wanted(s.Work) {
			s.Bars = joinSplitBars(s.Bars)
			l[i].scores = append(l[i].scores, s)
		}
	}
	for _, r := range recordings {
		if t, i := recorded(r), slices.Index(styles[:2], r.Style); i >= 0 && wanted(r.Work) && len(t.bars) > 1 && len(t.Notes) > 0 {
			l[len(styles)+i].takes = append(l[len(styles)+i].takes, t)
		}
	}
	if l = slices.DeleteFunc(l, func(s shelf) bool { return s.size() == 0 }); len(l) == 0 {
		return nil, errors.New("no work is in a known style; use pop, classical or song")
	}
	return l, nil
}

func (s shelf) size() int { return len(s.scores) + len(s.takes) }

// joinSplitBars mends the bars that a repeat sign cuts in two.
func joinSplitBars(bars []training.Bar) (joined []training.Bar) {
	for _, bar := range bars {
		if last := len(joined) - 1; last > 0 && joined[last].Length+bar.Length == bar.Metre.BarLength() {
			joined[last].Length += bar.Length
		} else {
			joined = append(joined, bar)
		}
	}
	return joined
}

// recorded turns marked beats into bars.
func recorded(r training.Recording) take {
	t := take{Work: r.Work, Performance: r.Performance, live: true, opens: true, closes: true}
	if len(r.Metres) == 0 {
		return t
	}
	var at score.Ticks
	from := slices.IndexFunc(r.Beats, func(b training.Beat) bool { return b.Downbeat })
	for to := from + 1; from >= 0 && to < len(r.Beats); to++ {
		if !r.Beats[to].Downbeat {
			continue
		}
		m := r.Metres[max(sort.Search(len(r.Metres), func(i int) bool { return r.Metres[i].Seconds > r.Beats[from].Seconds+0.01 })-1, 0)].Metre
		beat := m.Beat()
		if to-from == m.Beats { // 3/8 is marked in eighths
			beat = score.Whole / score.Ticks(m.Unit)
		}
		t.bars = append(t.bars, training.Bar{Start: at, Length: beat * score.Ticks(to-from), Metre: m})
		for ; from < to; from, at = from+1, at+beat {
			if len(t.timing) == 0 || r.Beats[from].Seconds > t.timing[len(t.timing)-1].Seconds {
				t.timing = append(t.timing, score.Anchor{At: at, Seconds: r.Beats[from].Seconds})
			}
		}
	}
	if len(t.timing) < 2 {
		return take{}
	}
	pickup := training.Bar{Start: -t.bars[0].Length, Length: t.bars[0].Length, Metre: t.bars[0].Metre}
	t.bars = slices.Insert(t.bars, 0, pickup)
	t = t.between(t.timing.Seconds(pickup.Start), t.timing[len(t.timing)-1].Seconds)
	splitByRegister(t.Notes)
	return t
}

// splitByRegister gives notes, in order, the hands that their neighbours suggest.
// The notation's own choice of hands is fitted too, so no fit may lean on it.
func splitByRegister(notes []score.Note) {
	const near, oneHand = 0.6, 14 // seconds; semitones
	for i, n := range notes {
		low, high := n.Pitch, n.Pitch
		for _, other := range notes[max(i-30, 0):min(i+20, len(notes))] {
			if other.Start < n.Start+near && other.End > n.Start-near {
				low, high = min(low, other.Pitch), max(high, other.Pitch)
			}
		}
		if notes[i].Hand = score.RightHand; high-low > oneHand && 2*n.Pitch < low+high || high-low <= oneHand && low+high < 2*58 {
			notes[i].Hand = score.LeftHand
		}
	}
}

// between returns the notes that start in a span of seconds.
func (t take) between(from, to float64) take {
	if len(t.Notes) > 0 {
		t.opens, t.closes = t.opens && from <= t.Notes[0].Start, t.closes && to > t.Notes[len(t.Notes)-1].Start
	}
	notes, pedal := t.Notes, t.Pedal
	t.Notes, t.Pedal = nil, nil
	for _, n := range notes {
		if n.Start >= from && n.Start < to {
			t.Notes = append(t.Notes, n)
		}
	}
	for _, s := range pedal {
		if s.Start >= from && s.Start < to {
			t.Pedal = append(t.Pedal, s)
		}
	}
	return t
}

func played(s training.Score, rng *rand.Rand, manner training.Manner) take {
	performance := s.Play(rng, manner)
	t := take{s.Work, performance.Performance, performance.Timing, slices.Clone(s.Bars), manner.Rubato > 0, true, true}
	t.bars[0].Start, t.bars[0].Length = -s.Lead(), t.bars[0].Length+s.Lead()
	return t
}

// excerpt returns about so many seconds of some work, played afresh.
func (l library) excerpt(rng *rand.Rand, seconds float64) take {
	const fewestNotes = 24
	for {
		s := l[rng.IntN(len(l))]
		if rng.Float64() > s.share {
			continue
		}
		var t take
		if i := rng.IntN(s.size()); len(s.scores) > 0 {
			t = scoreExcerpt(s.scores[i], rng, seconds)
		} else {
			t = recordedExcerpt(s.takes[i], rng, seconds)
		}
		if rng.IntN(16) == 0 { // tutorials often teach the tune alone
			t.Notes = slices.DeleteFunc(t.Notes, func(n score.Note) bool { return n.Hand == score.LeftHand })
		}
		if len(t.Notes) >= fewestNotes {
			return t
		}
	}
}

func recordedExcerpt(t take, rng *rand.Rand, seconds float64) take {
	first, last := t.Notes[0].Start, t.Notes[len(t.Notes)-1].Start
	from := first + max(rng.Float64()*(last-first)-seconds/2, -1)
	if t = t.between(from, from+seconds); rng.IntN(3) == 0 { // as in a silent video
		t.Pedal = nil
		for i := range t.Notes {
			t.Notes[i].Velocity = 0
		}
	}
	return t
}

func scoreExcerpt(s training.Score, rng *rand.Rand, seconds float64) take {
	usual := s.Bars[len(s.Bars)/2].Metre
	count := min(int(math.Ceil(seconds*s.BPM()/60*float64(score.Quarter)/float64(usual.BarLength()))), len(s.Bars))
	from := min(max(rng.IntN(len(s.Bars))-count/2, 0), len(s.Bars)-count)
	bars := slices.Clone(s.Bars[from : from+count])
	switch odd := &bars[rng.IntN(count)]; {
	case rng.IntN(40) == 0:
		bars = inOddMetre(bars)
	case rng.IntN(4) == 0 && odd.Length >= 2*odd.Metre.Beat() && odd != &bars[0]:
		cut := odd.Metre.Beat() * score.Ticks(1+rng.IntN(int(odd.Length/odd.Metre.Beat())-1))
		odd.Start, odd.Length = odd.Start+cut*score.Ticks(rng.IntN(2)), odd.Length-cut
	}
	manner := training.Sequenced(rng)
	if rng.IntN(8) == 0 {
		manner = training.Live(rng)
	}
	if rng.IntN(5) == 0 {
		manner.Slowings, manner.Fermatas = 0.15, 0.25
	}
	part := only(s, bars)
	if s.Style != training.Classical && rng.IntN(6) == 0 {
		part = pushed(part, rng)
	}
	t := played(part, rng, manner)
	if t.opens, t.closes = from == 0, from+count == len(s.Bars); from > 0 { // so that nothing is learnt from where an excerpt starts
		return t.between(t.timing.Seconds(score.Ticks(rng.Int64N(int64(bars[0].Length)))), math.Inf(1))
	}
	return t
}

// inOddMetre cuts bars down to fives and sevens, of which the data has next to none.
func inOddMetre(bars []training.Bar) (cut []training.Bar) {
	for i := 0; i+1 < len(bars); i++ {
		bar := bars[i]
		switch bar.Metre.String() {
		case "4/4":
			bar.Metre = score.Metre{Beats: 7, Unit: 8}
		case "6/8":
			bar.Metre.Beats = 5
		case "3/4":
			bar.Metre.Beats, bar.Length, i = 5, bar.Length+bars[i+1].Length, i+1
		}
		if bar.Length >= bar.Metre.BarLength() {
			bar.Length = bar.Metre.BarLength()
			cut = append(cut, bar)
		}
	}
	if len(cut) == 0 {
		return bars
	}
	return cut
}

// only returns a score of some of its bars, closed up.
func only(s training.Score, bars []training.Bar) training.Score {
	part, marks := training.Score{Work: s.Work, Tempos: []training.Tempo{{BPM: s.BPM()}}}, s.Tempos
	var at score.Ticks
	for i, bar := range bars {
		for ; len(marks) > 0 && marks[0].At < bar.Start+bar.Length; marks = marks[1:] {
			part.Tempos = append(part.Tempos, training.Tempo{At: at + max(marks[0].At-bar.Start, 0), BPM: marks[0].BPM})
		}
		from, _ := slices.BinarySearchFunc(s.Notes, bar.Start, func(n training.Note, at score.Ticks) int { return cmp.Compare(n.On, at) })
		for _, n := range s.Notes[from:] {
			end := bar.Start + bar.Length
			if n.On >= end {
				break
			}
			if i+1 < len(bars) && bars[i+1].Start > end && n.On+n.Length > end {
				n.Length = min(n.Length, end-n.On)
			}
			n.On += at - bar.Start
			part.Notes = append(part.Notes, n)
		}
		bar.Start, at = at, at+bar.Length
		part.Bars = append(part.Bars, bar)
	}
	return part
}

func (t take) barAt(at score.Ticks) int {
	return max(sort.Search(len(t.bars), func(i int) bool { return t.bars[i].Start > at })-1, 0)
}

// position returns the metre at a place, and how far into its bar that is. A
// single odd bar counts as one of the metre round it.
func (t take) position(at score.Ticks) (m score.Metre, into score.Ticks, ok bool) {
	i := t.barAt(at)
	if m = t.bars[i].Metre; i > 0 && i+1 < len(t.bars) && t.bars[i-1].Metre == t.bars[i+1].Metre {
		m = t.bars[i-1].Metre
	}
	into = at - t.bars[i].Start
	return m, into, into >= 0 && into < min(t.bars[i].Length, m.BarLength())
}

// usual returns the metre of the middle of the notes, and the median seconds of a quarter note at them.
func (t take) usual() (m score.Metre, quarter float64) {
	var quarters []float64
	for i := 0; i < len(t.Notes); i += 4 {
		at := score.Ticks(t.timing.Place(t.Notes[i].Start))
		quarters = append(quarters, t.timing.Seconds(at+score.Quarter)-t.timing.Seconds(at))
	}
	slices.Sort(quarters)
	m, _, _ = t.position(score.Ticks(t.timing.Place(t.Notes[len(t.Notes)/2].Start)))
	return m, quarters[len(quarters)/2]
}
