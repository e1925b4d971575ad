package vision

import (
	"context"
	"math"
	"slices"

	"vid2score/calibrate"
	"vid2score/internal/media/video"
	"vid2score/score"
)

// plan is how to go through the video once.
type plan struct {
	profile   *calibrate.Profile // of the video's size; used for the frames that it fits
	blind     bool               // the profile is used for every frame
	otherSide bool               // the notes are on the other side of the keyboard
	mirror    bool               // a keyboard whose ends allow it is seen in a mirror
	mends     map[float64]mend   // by the time at which their shots start
	mayStop   bool               // there will be another pass if the first shot needs mending
	closely   []score.Span       // if set, only the lights are read, in every frame of these
}

// pass is one trip through the video. It hands each sample to the shot that it
// belongs to, and keeps account of the time in which there was none.
type pass struct {
	*source
	plan
	halvings int     // by which the decoder reduces frames
	frameGap float64 // seconds
	album    *album  // nil unless the roll's picture is wanted
	pool     samplePool

	shots   []*shot
	current *shot
	skipped []*sample // since the keyboard was last seen, the latest
	lostAt  float64
	nextTry float64 // when it is next searched for
	tries   int
	steps   int

	now, wait     float64      // the last sample's time, and the longest step asked for lately
	hidden, holes []score.Span // with no keyboard in sight; with no frames
	damaged       []float64
	stoppedAt     float64
	truncated     bool
}

func (s *source) run(ctx context.Context, how plan) (*pass, error) {
	frames := video.ReferenceFrames
	if how.closely != nil {
		frames = video.AllFrames
	}
	clip, err := s.open(ctx, frames)
	if err != nil {
		return nil, err
	}
	defer clip.Close()
	// A high frame rate is often made by repeating frames.
	p := &pass{source: s, plan: how, frameGap: 1 / min(clip.FrameRate, 30), now: s.Start, lostAt: s.Start}
	if s.KeepRoll {
		p.album = &album{}
	}
	p.halvings = video.HalvingsTo(max(s.width, s.height), 2*video.AmpleWidth)
	clip.Halve(p.halvings)
	var decoded samplePool
	defer decoded.close()
	defer p.pool.close()
	sampleClip(clip, &decoded, s.Start, p.add, p.step)
	p.stoppedAt, p.truncated, p.damaged = clip.Now(), clip.Truncated, clip.Damaged
	if len(p.skipped) > 0 {
		p.hidden = append(p.hidden, score.Span{Start: p.lostAt, End: p.stoppedAt})
	}
	p.endShot(p.stoppedAt)
	return p, ctx.Err()
}

// searchSteps are the seconds between frames until the roll's speed is known. They are
// uneven for the sake of scroll.Finder.
var searchSteps = [...]float64{0.1, 0.23, 0.16}

// swayStep is the most seconds between frames of a view that moves. In longer, a hand-held one goes out of the lock's reach.
const swayStep = 0.25

// step returns the seconds until the next frame that is worth a look.
func (p *pass) step() (seconds float64) {
	p.steps++
	seconds = searchSteps[p.steps%len(searchSteps)]
	switch {
	case p.mayStop && len(p.shots) == 1 && p.current.needsMend:
		return math.Inf(1) // the next pass starts sooner
	case p.closely != nil:
		seconds = p.stepClosely()
	case p.current != nil && p.current.scan != nil && p.current.scan.rolling():
		seconds = p.current.scan.step()
		if p.current.moved {
			seconds = min(seconds, swayStep)
		}
	}
	p.wait = max(seconds, 0.9*p.wait)
	return seconds
}

// stepClosely goes frame by frame from a little before each span, since the decoder runs some steps ahead.
func (p *pass) stepClosely() float64 {
	const stride = 0.3 // seconds
	if p.now > p.closely[len(p.closely)-1].End {
		return math.Inf(1)
	}
	for _, span := range p.closely {
		if p.now > span.Start-(lookahead+1)*stride && p.now < span.End {
			return 0
		}
	}
	return stride
}

func (p *pass) add(frame *sample) {
	const slack = 0.6 // seconds; reference frames may be far apart
	// A screen recorder leaves out frames in which nothing moves.
	if s := p.current; frame.seconds-p.now > p.wait+slack && s != nil && s.scan != nil && s.scan.moving() && len(p.skipped) == 0 {
		p.holes = append(p.holes, score.Span{Start: p.now, End: frame.seconds})
	}
	p.now = frame.seconds
	if p.current != nil && p.follow(frame) {
		return
	}
	p.skipped = append(p.skipped, frame)
	if len(p.skipped) > keptWhileSearching {
		p.skipped[0].release()
		p.skipped = slices.Delete(p.skipped, 0, 1)
	}
	if frame.seconds >= p.nextTry {
		p.search(frame)
	}
}

// follow gives a frame to the present shot, and reports whether that took it.
func (p *pass) follow(frame *sample) bool {
	s := p.current
	small := p.halved(frame, s.halvings)
	// If no keyboard was found afresh, the old one is better than none.
	if !s.shows(small) || p.tries == 0 && s.outgrown(small) {
		frame.light = small.light
		small.release()
		return false
	}
	for _, skipped := range p.skipped {
		skipped.release()
	}
	if len(p.skipped) > 0 {
		p.hidden = append(p.hidden, score.Span{Start: p.lostAt, End: frame.seconds})
	}
	p.skipped, p.lostAt, p.nextTry, p.tries = p.skipped[:0], frame.seconds, 0, 0
	p.recheck(s, frame)
	frame.release()
	s.add(small, &p.pool)
	return true
}

// search looks for a keyboard, less often the longer there has been none. The
// frames in between have waited, so none of a new shot is lost.
func (p *pass) search(frame *sample) {
	const soonest, latest, turnedEvery = 0.25, 1.0, 3
	p.nextTry = frame.seconds + min(soonest+(frame.seconds-p.lostAt)/6, latest)
	p.tries++
	if s := p.current; s != nil && frame.light > 0 && frame.light < s.usual/2 {
		return // it is the same one, dimmed
	}
	next := p.acquire(frame, p.tries%turnedEvery == 1 || p.current != nil && p.current.picture != nil)
	if next == nil {
		return
	}
	p.endShot(p.skipped[0].seconds)
	p.current, p.shots = next, append(p.shots, next)
	waited := slices.Clone(p.skipped)
	p.skipped = p.skipped[:0]
	for _, earlier := range waited {
		if p.follow(earlier) {
			next.span.Start = min(next.span.Start, earlier.seconds)
		} else {
			p.skipped = append(p.skipped, earlier)
		}
	}
}

func (p *pass) endShot(seconds float64) {
	if p.current != nil {
		p.current.close(seconds)
	}
}

// mendAt returns what an earlier pass found that the shot starting at a time needs.
func (p *pass) mendAt(seconds float64) (m mend) {
	nearest := 2.0 // seconds; samples fall differently in each pass
	for start, its := range p.mends {
		if away := math.Abs(start - seconds); away < nearest || away == nearest && start < seconds {
			m, nearest = its, away
		}
	}
	return m
}

// furtherMends returns what every shot needs, and whether any needs more than it had.
func (p *pass) furtherMends() (mends map[float64]mend, more bool) {
	mends = map[float64]mend{}
	for _, s := range p.shots {
		m, further := s.furtherMend()
		mends[s.span.Start], more = m, more || further
	}
	return mends, more
}

// longestShot returns nil if there is none.
func (p *pass) longestShot() (longest *shot) {
	for _, s := range p.shots {
		if longest == nil || s.span.End-s.span.Start > longest.span.End-longest.span.Start {
			longest = s
		}
	}
	return longest
}

// halved returns a frame halved in size some times. The caller releases both.
func (p *pass) halved(frame *sample, times int) *sample {
	if times == 0 {
		return frame.share()
	}
	small := p.pool.like(frame)
	video.Halve(frame.mat, &small.mat, times)
	return small
}
