package detect

import (
	"math"
	"math/cmplx"

	"vid2score/vision/internal/view"
)

// hues is into how many parts the colour wheel is cut.
const hues = 18

// look is what the notes of one video are like: means over its shapes, in which
// the plain notes count most. It tells them from whatever else is on the roll,
// such as bar numbers, lyrics and the remains of a title.
type look struct {
	view    view.View
	opening float64 // rows at the start of the roll, which few frames showed

	total     float32 // of the weights
	moving    float32 // about how many notes are known to move with the roll
	contrasts [2]mean // of white and black keys
	length    mean    // as a ratio to a key's width
	presence  mean    // of all that was found, plain or not
	byKey     [128]keyLook

	vividness, side, width, evenness, roughness, overlapped, clutter, sureRows mean
}

// keyLook is what was found in one key's lane.
type keyLook struct {
	weight   float32
	byHue    [hues + 1]float32 // the last is grey's
	sureRows mean
}

type mean struct{ sum, weight float32 }

func (m *mean) add(value, weight float32) { m.sum, m.weight = m.sum+weight*value, m.weight+weight }

func (m mean) value() float32 { return m.sum / max(m.weight, 1e-9) }

func lookOf(shapes []Shape, v view.View) *look {
	l := &look{view: v, opening: float64(v.Height) * 2 / 3}
	for i := range shapes {
		s, t := &shapes[i], &shapes[i].traits
		weight := l.weight(s)
		l.total += weight
		key := &l.byKey[s.Key]
		key.weight += weight
		key.byHue[hueOf(s.RGB)] += weight
		key.sureRows.add(t.sureRows, 1)
		l.contrasts[view.Shade(s.Key)].add(float32(s.Contrast), weight)
		l.contrasts[1-view.Shade(s.Key)].add(float32(s.Contrast), weight/100) // for want of any of its own
		l.length.add(ratio(s.To-s.From, v.KeyWidth), weight)
		l.vividness.add(vividness(s.RGB), weight)
		l.side.add(t.sides[0], weight)
		l.width.add(t.width, weight)
		l.evenness.add(t.evenness, weight)
		l.roughness.add(t.roughness, weight)
		l.sureRows.add(t.sureRows, weight)
		l.moving += flag(s.Moved || s.To >= l.opening) * t.sureRows
		l.overlapped.add(t.overlapped[0], weight)
		l.clutter.add(t.clutter[0]+t.clutter[1], weight)
		l.presence.add(t.presence, float32(s.Contrast))
	}
	return l
}

// weight returns how much a shape says of the look.
func (l *look) weight(s *Shape) float32 {
	weight := s.traits.presence * s.traits.presence * float32(s.Contrast*min(s.To-s.From, 2*l.view.KeyWidth))
	if s.To < l.opening {
		return weight / 4
	}
	return weight
}

func vividness(rgb [3]uint8) float32 {
	return float32(cmplx.Abs(chroma(rgb))) / float32(max(rgb[0], rgb[1], rgb[2], faintest))
}

// hueOf returns a colour's part of the wheel, or hues for a grey.
func hueOf(rgb [3]uint8) int {
	c := chroma(rgb)
	if cmplx.Abs(c) < faintest {
		return hues
	}
	return int((cmplx.Phase(c)/(2*math.Pi)+1)*hues) % hues
}

// company returns how common notes of a shape's hue are, and notes within an
// octave of it, from 0 to 1. The nearest lanes do not count, or a column of bar
// numbers would vouch for itself.
func (l *look) company(s *Shape) (alike, near float32) {
	const few = 0.05 // of the notes; that counts as a half
	hue := hueOf(s.RGB)
	for key := range l.byKey {
		other, apart := &l.byKey[key], max(key-s.Key, s.Key-key)
		if apart <= 2 || other.weight == 0 {
			continue
		}
		near += flag(apart <= 12) * other.weight
		alike += other.byHue[hue]
		if hue < hues {
			alike += other.byHue[(hue+hues-1)%hues] + other.byHue[(hue+1)%hues]
		}
	}
	return alike / (alike + few*l.total + 1), near / (near + few*l.total + 1)
}

func (l *look) describe(f *Features, s *Shape) {
	t, length, keyRows := &s.traits, s.To-s.From, l.view.KeyWidth
	f.reset()
	f.add("presence, sure rows", t.presence, t.sureRows)
	f.add("length in keys and in rows", ratio(length, keyRows), ratio(length, 3))
	f.add("length beside the usual", ratio(length, keyRows)-l.length.value())
	f.add("contrast beside the usual", ratio(float32(s.Contrast), l.contrasts[view.Shade(s.Key)].value()))
	f.add("contrast beside the faintest", ratio(s.Contrast, faintest))
	f.add("steps at its ends", t.steps[:]...)
	f.add("sharpness of its sides", t.sides[:]...)
	f.add("sharpness beside the usual", t.sides[0]-l.side.value())
	f.add("width, and beside the usual", t.width, t.width-l.width.value())
	f.add("evenness, and beside the usual", t.evenness, t.evenness-l.evenness.value())
	f.add("roughness, and beside the usual", t.roughness, t.roughness-l.roughness.value())
	f.add("overlapped", t.overlapped[:]...)
	f.add("clutter at its ends", t.clutter[:]...)
	f.add("nearness in its lane", t.nearness[:]...)
	f.add("outshone in its lane", t.outshone[:]...)
	f.add("black key", float32(view.Shade(s.Key)))
	f.add("vividness beside the usual", vividness(s.RGB)-l.vividness.value())

	alike, near := l.company(s)
	f.add("notes of its hue, and within an octave", alike, near)
	f.add("sure rows in its lane", l.byKey[s.Key].sureRows.value())
	f.add("in the margin", float32(max(1-min(s.Left, float64(l.view.Width)-s.Right)/(4*keyRows), 0)))

	// What stands still in the opening is not blended away, and its first rows pass too soon to be seen moving.
	early := float32(0)
	if s.To < l.opening {
		early = float32(1 - s.To/l.opening)
	}
	f.add("in the opening: how early, moving, still", early, flag(early > 0 && s.Moved), flag(early > 0 && !s.Moved))
	f.add("in the first rows", float32(max(1-s.To/keyRows, 0)))
	f.add("usual overlap and clutter", l.overlapped.value(), l.clutter.value())
	f.add("usual presence and sure rows", l.presence.value(), l.sureRows.value())
	f.add("any plain notes", min(l.moving/8, 1))
	f.add("coarseness", float32(1/keyRows))
}

// optimism is by how much the log odds of borderline shapes are too high on rolls that the fit held out.
const optimism = 0.9

// Score sets the Odds of all the shapes of a roll.
func Score(shapes []Shape, v view.View) { fitted.Score(shapes, v, nil) }

// Score is the function of that name for any model. If observe is set, it sees each shape's features.
func (m *Model) Score(shapes []Shape, v view.View, observe func(index int, f *Features)) {
	look := lookOf(shapes, v)
	var f Features
	for i := range shapes {
		look.describe(&f, &shapes[i])
		if observe != nil {
			observe(i, &f)
		}
		shapes[i].Odds = float64(m.Shape.Odds(f.Values)) - optimism
	}
}

// Confidence is 0 for a shape that is as likely no note as one, and 1 for a certain note.
func (s Shape) Confidence() float64 { return max(math.Round(100*math.Tanh(s.Odds/2))/100, 0) }
