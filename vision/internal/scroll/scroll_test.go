package scroll

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

const (
	testHeight, testLanes = 400, 6
	testFrameGap          = 1.0 / 30
)

// edgesAt returns what a view shows of a roll of notes at uneven places, in front of a banner that stands still.
func edgesAt(seed uint64, offset float64) *Edges {
	random := rand.New(rand.NewPCG(seed, 0))
	e := &Edges{lanes: make([][]edge, testLanes)}
	for lane := range e.lanes {
		for at, rising := 0.0, true; at < 20*testHeight; rising = !rising {
			at += 10 + 150*random.Float64()
			if at-offset > 3 && at-offset < testHeight-20 {
				e.lanes[lane] = append(e.lanes[lane], edge{row: at - offset, weight: 1, rising: rising})
			}
		}
		e.lanes[lane] = append(e.lanes[lane], edge{row: testHeight - 10, weight: 1, rising: true})
	}
	return e
}

func TestTheRollIsFoundAndFollowedThroughAPause(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seed, speed := rapid.Uint64().Draw(t, "seed"), rapid.Float64Range(50, 600).Draw(t, "speed")
		finder := NewFinder(testHeight, testFrameGap)
		for _, seconds := range []float64{0, 0.1, 0.33, 0.49, 0.59, 0.82} {
			finder.Add(seconds, edgesAt(seed, speed*seconds))
		}
		motion, found := finder.Motion()
		if !found || motion.Reverse || math.Abs(motion.Speed-speed) > 0.1*speed {
			t.Fatalf("found %v: %+v", found, motion)
		}

		step := testHeight / speed / 6
		pauseAt, pause := step*rapid.Float64Range(10, 20).Draw(t, "pause at"), step*rapid.Float64Range(0.5, 8).Draw(t, "pause")
		tracker := NewTracker(testLanes, testHeight, testFrameGap, motion.Speed)
		for i := range 4 {
			tracker.LearnScenery(edgesAt(seed, float64(i)*step*speed))
		}
		for i := range 40 {
			seconds := float64(i) * step
			offset := speed * (seconds - min(max(seconds-pauseAt, 0), pause))
			if place, _ := tracker.Add(seconds, edgesAt(seed, offset)); math.Abs(place.Offset-offset) > 2*samePlace {
				t.Fatalf("at %v s the roll is at %v, not %v", seconds, offset, place.Offset)
			}
		}
	})
}

func TestTheClockIgnoresJitterAndLeavesOutPauses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		speed, pause := rapid.Float64Range(50, 600).Draw(t, "speed"), rapid.Float64Range(0.3, 30).Draw(t, "pause")
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		var places []Place
		for i := range 80 {
			music := 0.4 * float64(i)
			place := Place{Seconds: music + (random.Float64()-0.5)*testFrameGap, Offset: speed * music, Measured: true}
			if i >= 40 {
				place.Seconds += pause
			}
			places = append(places, place)
		}
		clock, ok := NewClock(places, testFrameGap)
		if !ok || len(clock.Pauses) != 1 || math.Abs(clock.Pauses[0].Seconds-pause) > testFrameGap {
			t.Fatalf("%v, with pauses %v", ok, clock.Pauses)
		}
		for music := 0.0; music < 32; music++ {
			if got := clock.Seconds(speed * music); math.Abs(got-music) > testFrameGap {
				t.Fatalf("%v s was read as %v", music, got)
			}
		}
	})
}

func TestTheClockBridgesASilenceByTheVideosTime(t *testing.T) {
	var places []Place
	for i := range 30 {
		// Through the silence, the speed that was carried on is a tenth too low.
		lost := min(max(i-10, 0), 10)
		places = append(places, Place{Seconds: float64(i), Offset: float64(100*i - 10*lost), Measured: i <= 10 || i > 20})
	}
	clock, _ := NewClock(places, testFrameGap)
	if got := clock.Seconds(places[25].Offset); math.Abs(got-25) > 0.001 || len(clock.Pauses) > 0 {
		t.Errorf("25 s was read as %v, with pauses %v", got, clock.Pauses)
	}
}

func TestTheClockFollowsAChangeOfSpeedInItsLastThreePlaces(t *testing.T) {
	offset := func(seconds float64) float64 { return 100*seconds + 50*max(seconds-8.2, 0) }
	var places []Place
	for i := range 20 {
		places = append(places, Place{Seconds: float64(i) / 2, Offset: offset(float64(i) / 2), Measured: true})
	}
	clock, _ := NewClock(places, testFrameGap)
	if got := clock.Seconds(offset(11)); math.Abs(got-11) > 0.01 {
		t.Errorf("11 s was read as %v", got)
	}
}

func TestAStraightEdgeAcrossAChordIsNoJump(t *testing.T) {
	chordAt := func(row float64) *Edges {
		return &Edges{lanes: slices.Repeat([][]edge{{{row: row, weight: 1, rising: true}}}, testLanes)}
	}
	tracker := NewTracker(testLanes, testHeight, testFrameGap, 100)
	for i := range 4 {
		tracker.LearnScenery(chordAt(380 - 20*float64(i)))
	}
	for i := range 5 {
		tracker.Add(0.2*float64(i), chordAt(380-20*float64(i)))
	}
	if place, _ := tracker.Add(1, chordAt(200)); math.Abs(place.Offset-100) > samePlace {
		t.Errorf("the roll is at %v, not 100", place.Offset)
	}
}
