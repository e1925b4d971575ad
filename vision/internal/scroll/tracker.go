package scroll

import (
	"math"
	"slices"
)

const (
	// sureSightings is how often a mark must be seen moving with the roll to be trusted.
	sureSightings = 3
	// overrule is how many times the support of the expected shift another
	// shift needs: a repeating figure fits several about equally.
	overrule = 1.6
	// loneEdge is the most that one edge weighs. It could be a pointer's, so a surprise takes more.
	loneEdge = 1
	// faint is the weight of an edge that compression may wipe out.
	faint = 0.5
	// stillShare is the share of recent frames in which an edge must stand at
	// one place to count as scenery.
	stillShare = 0.55
)

// Place says where a frame lies on the roll.
type Place struct {
	Seconds  float64 // of the video
	Offset   float64 // the row of the roll that is at row 0 of the view
	Measured bool    // false where nothing was in sight and the speed was carried on
	Resumed  bool    // the roll was seen to stand still just before
}

// mark is an edge that is followed from frame to frame.
type mark struct {
	edge              // its row is that of the roll
	since     float64 // the roll's offset when its tint was taken
	sightings int
	frames    uint64 // bit n is set if it was seen n frames ago
}

// Tracker follows the roll once its speed is roughly known.
type Tracker struct {
	// Opening lists, lane by lane, the rows in the roll's first view of edges that moved with it.
	Opening [][]float64

	height   int
	frameGap float64

	speed            speedometer
	last             Place
	started          bool
	frames           int
	hues             hueChanges
	marks            [][]mark
	scenery          []float32 // for each lane and row, how lately an edge has stood there
	memory           float32   // what scenery would hold for an edge that was always there
	moving           [][]edge  // scratch: the frame's edges without the scenery
	votes, sureVotes votes     // of all marks, and of the sure ones
}

// NewTracker returns a tracker that expects a speed in rows a second.
func NewTracker(lanes, height int, frameGap, speed float64) *Tracker {
	return &Tracker{
		height: height, frameGap: frameGap, speed: speedometer{speed: speed, frameGap: frameGap},
		Opening: make([][]float64, lanes), marks: make([][]mark, lanes), moving: make([][]edge, lanes),
		scenery: make([]float32, lanes*height), votes: make(votes, height), sureVotes: make(votes, height),
	}
}

// Speed returns the present speed in rows a second.
func (t *Tracker) Speed() float64 { return t.speed.speed }

// Paused reports whether the roll stood still in the last frame.
func (t *Tracker) Paused() bool { return t.speed.stopped }

// Expect sets the speed anew, for a tracker that has lost the roll.
func (t *Tracker) Expect(speed float64) { t.speed = speedometer{speed: speed, frameGap: t.frameGap} }

// LearnScenery notes where a frame has edges, so that those which never move are ignored.
func (t *Tracker) LearnScenery(e *Edges) {
	const fade = 0.88 // a frame; about one crossing of the view is remembered
	for i := range t.scenery {
		t.scenery[i] *= fade
	}
	t.memory = fade*t.memory + 1
	for lane, edges := range e.lanes {
		for _, one := range edges {
			t.scenery[t.cell(lane, one)]++
		}
	}
}

// cell ignores an edge's direction, since a note that passes behind a banner turns the banner's edge round.
func (t *Tracker) cell(lane int, e edge) int { return lane*t.height + int(e.row) }

// Add places the next frame. It reports false if the roll has not moved, as in a pause.
func (t *Tracker) Add(seconds float64, e *Edges) (Place, bool) {
	t.dropScenery(e)
	place := Place{Seconds: seconds, Offset: t.last.Offset, Measured: true, Resumed: t.speed.stopped}
	if t.started {
		var shift float64
		shift, place.Measured = t.shift(seconds - t.last.Seconds)
		if place.Measured && shift < samePlace {
			t.last.Seconds = seconds
			t.speed.stop()
			return t.last, false
		}
		place.Offset += shift
	}
	t.speed.add(place)
	t.last, t.started = place, true
	t.follow()
	t.LearnScenery(e)
	return place, true
}

// Recognises reports whether a frame shows the roll that is being followed, as far as can be told. It places nothing.
func (t *Tracker) Recognises(seconds float64, e *Edges) bool {
	const fewestMarks, leastShare = 3.5, 0.25 // by weight
	if t.frames < sureSightings {
		return true
	}
	t.dropScenery(e)
	shift, _ := t.shift(seconds - t.last.Seconds)
	var due, seen float64
	for lane, marks := range t.marks {
		for _, m := range marks {
			// Near the ends of the view, a mark may be lost in a glare or behind a toolbar.
			row := m.row - t.last.Offset - shift
			if m.sightings < sureSightings || m.frames&1 == 0 || m.weight < faint || row < 3*hitZone*float64(t.height) || e.covered(lane, row) {
				continue
			}
			due += m.weight
			if slices.ContainsFunc(e.lanes[lane], func(now edge) bool { return math.Abs(now.row-row) <= 2*samePlace }) {
				seen += m.weight
			}
		}
	}
	return due < fewestMarks || seen >= leastShare*due
}

func (t *Tracker) dropScenery(e *Edges) {
	for lane, edges := range e.lanes {
		t.moving[lane] = t.moving[lane][:0]
		for _, one := range edges {
			at := t.cell(lane, one)
			if t.scenery[at-1]+t.scenery[at]+t.scenery[at+1] < stillShare*t.memory {
				t.moving[lane] = append(t.moving[lane], one)
			}
		}
	}
}

// shift returns how far the roll has moved in some seconds, and whether that was seen.
func (t *Tracker) shift(seconds float64) (float64, bool) {
	expected := t.speed.speed * seconds
	slack := 2.2*t.speed.speed*t.frameGap + samePlace
	standing, sure := t.vote(expected)
	near, nearSupport := t.nearest(expected, min(slack, 0.7*expected))
	// The last step may have been the first at a new speed.
	if odd := t.speed.odd * seconds; odd > 0 {
		if shift, support := t.nearest(odd, min(slack, 0.7*odd)); support > max(overrule*nearSupport, loneEdge) {
			near, nearSupport = shift, support
		}
	}
	far, farSupport := t.sureVotes.peak(2*samePlace, 0.8*float64(t.height))
	// A surprise must move most of what was being followed.
	enough := max(overrule*nearSupport, sure/2, 0.7)
	switch {
	case standing >= enough*0.9 && standing >= farSupport/overrule:
		return 0, true
	case t.speed.stopped:
		// A pause ends at any moment between two frames.
		if shift, support := t.votes.peak(samePlace, expected+slack); support > standing {
			return t.refine(float64(shift)), true
		}
		if standing > 0 {
			return 0, true
		}
		return expected, false
	case farSupport > enough && min(farSupport, sure) > loneEdge && t.movesSeveralRows(float64(far)):
		return t.refine(float64(far)), true
	case nearSupport > max(0.15*sure, 0.25) && (nearSupport > loneEdge || math.Abs(float64(near)-expected) <= slack/2+1):
		return t.refine(float64(near)), true
	default:
		// The music may have started between the first two frames.
		if shift, support := t.votes.peak(samePlace, expected); t.frames == 1 && support > loneEdge {
			return t.refine(float64(shift)), true
		}
		return expected, false
	}
}

// movesSeveralRows reports whether a shift fits marks in more than one row. The
// ends of a chord fit any straight edge that comes across them, such as a title's.
func (t *Tracker) movesSeveralRows(shift float64) bool {
	first, last := math.Inf(1), math.Inf(-1)
	for lane, edges := range t.moving {
		for _, now := range edges {
			if m := t.match(lane, now, t.last.Offset+shift); m != nil && m.sightings >= min(sureSightings, t.frames) {
				first, last = min(first, m.row), max(last, m.row)
			}
		}
	}
	return last-first > 2*samePlace
}

// vote fills the histogram. It returns the weight of the sure marks that have
// not moved, and of those that should be in sight after the expected shift.
func (t *Tracker) vote(expected float64) (standing, sure float64) {
	clear(t.votes)
	clear(t.sureVotes)
	for lane, marks := range t.marks {
		for _, m := range marks {
			row := m.row - t.last.Offset
			if row < 0 || m.frames&3 == 0 {
				continue
			}
			trust := 0.4
			if m.sightings >= min(sureSightings, t.frames) {
				trust = 1
				if m.frames&1 != 0 && row > expected {
					sure += m.weight
				}
			}
			standing += t.voteFor(m, trust, t.moving[lane])
		}
	}
	return standing, sure
}

// voteFor adds the shifts that would take a mark to each edge of its lane. It returns the weight of those that are where it was.
func (t *Tracker) voteFor(m mark, trust float64, edges []edge) (standing float64) {
	for _, now := range edges {
		// What is on a cover, such as the letters of a title, proves neither a jump nor a pause.
		sure := trust == 1 && !now.covered
		switch shift, weight := m.row-t.last.Offset-now.row, trust*min(m.weight, now.weight); {
		case now.rising != m.rising:
		case shift >= samePlace:
			t.votes.add(shift, weight)
			if sure {
				t.sureVotes.add(shift, weight)
			}
		case shift > -samePlace && sure && m.sightings >= sureSightings:
			standing += weight
		}
	}
	return standing
}

// nearest returns the best shift within some slack of the expected one, leaning towards it.
func (t *Tracker) nearest(expected, slack float64) (shift int, support float64) {
	for at := int(expected - slack); at <= int(expected+slack)+1; at++ {
		miss := math.Abs(float64(at)-expected) / (slack + 1)
		if here := t.votes.at(at) * (1 - 0.3*miss); here > support {
			shift, support = at, here
		}
	}
	return shift, support
}

// refine returns the mean shift of the edges that fit a rough one.
func (t *Tracker) refine(shift float64) float64 {
	for range 2 {
		var sum, total float64
		for lane, edges := range t.moving {
			for _, now := range edges {
				if m := t.match(lane, now, t.last.Offset+shift); m != nil {
					weight := now.weight * float64(min(m.sightings, sureSightings))
					sum += weight * (m.row - t.last.Offset - now.row)
					total += weight
				}
			}
		}
		if total > 0 {
			shift = sum / total
		}
	}
	return shift
}

func (t *Tracker) match(lane int, e edge, offset float64) *mark {
	var best *mark
	within := samePlace
	for i := range t.marks[lane] {
		m := &t.marks[lane][i]
		if miss := math.Abs(m.row - offset - e.row); miss <= within && m.rising == e.rising {
			best, within = m, miss
		}
	}
	return best
}

// follow joins the frame's edges to their marks, and forgets marks that are of no more use.
func (t *Tracker) follow() {
	t.frames++
	for lane, edges := range t.moving {
		for i := range t.marks[lane] {
			t.marks[lane][i].frames <<= 1
		}
		for _, now := range edges {
			m := t.match(lane, now, t.last.Offset)
			now.row += t.last.Offset
			if m == nil {
				t.marks[lane] = append(t.marks[lane], mark{edge: now, since: t.last.Offset, sightings: 1, frames: 1})
				continue
			}
			m.sightings++
			if m.sightings == 2 && m.row < float64(t.height) {
				t.Opening[lane] = append(t.Opening[lane], m.row)
			}
			if m.sightings >= sureSightings && t.last.Offset-m.since > float64(t.height)/3 {
				t.hues.add(m.tint, now.tint)
				m.tint, m.since = now.tint, t.last.Offset
			}
			m.frames |= 1
			m.row += (now.row - m.row) / float64(m.sightings)
			m.weight += (now.weight - m.weight) / float64(m.sightings)
		}
		t.marks[lane] = slices.DeleteFunc(t.marks[lane], func(m mark) bool {
			return m.row < t.last.Offset-float64(t.height) || m.sightings < 2 && m.frames&3 == 0
		})
	}
}

// Seen calls visit for each sure mark between two rows of the roll, with whether it
// was seen in the frame placed age frames ago, and whether it is too bold to be missed by chance.
func (t *Tracker) Seen(from, to float64, age int, visit func(lane int, row float64, seen, bold bool)) {
	for lane, marks := range t.marks {
		for _, m := range marks {
			if m.row >= from && m.row < to && m.sightings >= sureSightings {
				visit(lane, m.row, m.frames>>age&1 != 0, m.weight >= faint)
			}
		}
	}
}
