package vision

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"

	"vid2score/calibrate"
	"vid2score/internal/file/limits"
	"vid2score/score"
	"vid2score/vision/internal/splice"
)

// reading checks the music and accounts for its time. It is refused as noNotes where the lights give none either.
func (m *music) reading(ctx context.Context, noNotes error) (*Reading, error) {
	if m.main.keysErr != nil && !slices.ContainsFunc(m.takes, func(t *timedTake) bool { return t.shot.keysErr == nil }) {
		return nil, m.main.keysErr
	}
	if len(m.takes) > 0 {
		m.accountForGaps()
	}
	if err := m.check(ctx); err != nil {
		return nil, err
	}
	m.accountForCovers()
	m.Notes = slices.DeleteFunc(m.Notes, func(n splice.Note) bool { return n.Pitch < 0 || n.Pitch > 127 })
	if len(m.Notes) < fewestNotes {
		return nil, m.pass.blame(noNotes)
	}
	if err := limits.CheckNotes(len(m.Notes)); err != nil {
		return nil, err
	}
	r := &Reading{Profile: m.profile(), Lights: m.lights}
	r.Profile.Colours = m.giveHands(r.Profile.Colours)
	if m.main.picture != nil {
		r.Upright = m.main.picture
	}
	r.Performance = score.Performance{BarLines: m.BarLines, Pauses: m.Pauses, Breaks: m.breaks, Doubts: m.sortedDoubts()}
	for i := range m.Notes {
		n := &m.Notes[i]
		if m.pass.SwapHands {
			n.Hand = n.Hand.Other()
		}
		r.Performance.Notes = append(r.Performance.Notes, n.Note)
	}
	m.warnOfTheWhole(r.Profile)
	r.Warnings = slices.Concat(m.warnings, r.Performance.DoubtWarnings(), m.pass.earlyEnd())
	if m.pass.KeepRoll {
		r.roll = m.pages()
	}
	m.pass.Progress(1)
	return r, nil
}

// profile returns the main shot's, with the region in which notes were seen to move.
func (m *music) profile() calibrate.Profile {
	profile, reduced := m.main.profile, m.main.reduced
	var seen image.Rectangle
	most := 0
	for _, t := range m.takes {
		if t.shot == m.main && len(t.Notes) > most {
			from, to := t.take.Stitcher.Visible()
			seen, most = t.take.View.InFrame(image.Rect(0, from, t.take.View.Width, to)), len(t.Notes)
		}
	}
	reduced.Region = &calibrate.Region{Left: seen.Min.X, Top: seen.Min.Y, Right: seen.Max.X, Bottom: seen.Max.Y}
	if seen.Empty() {
		reduced.Region = &calibrate.Region{Right: reduced.Width, Bottom: reduced.Height}
	}
	profile.Region = cmp.Or(profile.Region, reduced.Scaled(profile.Width, profile.Height).Region)
	return profile
}

// warnOfTheWhole adds the warnings that belong to no stretch.
func (m *music) warnOfTheWhole(profile calibrate.Profile) {
	closeCalls := 0.0
	for _, t := range m.takes {
		closeCalls += t.mistakes
	}
	const advice = "see what was read with --roll, check the lanes with vid2score calibrate, or look for a sharper copy"
	switch count, all := countDoubtful(m.Notes), len(m.Notes); {
	case float64(count) > poorShare*float64(all):
		m.warn("the reading is poor: %d of %d notes are doubtful; %s", count, all, advice)
	case closeCalls > max(unclearShare*float64(all), fewestNotes):
		m.warn("the notes are hard to tell apart in this picture, so up to %.0f of %d may be joined, split, false or missing; %s", closeCalls, all, advice)
	}
	if m.lights != nil && m.lights.Only && slices.ContainsFunc(m.pass.shots, func(s *shot) bool { return s.scan != nil && len(s.scan.takes) > 0 }) {
		m.warn("what moves above the keys could not be read as notes, so they were taken from the key lights, which miss quick repeats; if they are notes, check the region with vid2score calibrate")
	}
	if m.pass.SwapHands && len(profile.Colours) == 0 {
		m.warn("the colours do not tell the hands apart, so --swap-hands has nothing to swap")
	}
	if m.pass.Profile != nil && !slices.ContainsFunc(m.takes, func(t *timedTake) bool { return t.shot.given }) && !m.main.given {
		m.warn("the profile does not fit this video, so the keyboard was found afresh; leave the profile out, or make one with vid2score calibrate")
	}
	seen, named := rangeOf(m.main.seen), rangeOf(profile)
	const leeway = 4 // semitones; people differ over whether cut keys count
	switch wanted := m.pass.Keys; {
	case wanted == calibrate.Keys{}:
	case wanted.Highest-wanted.Lowest > seen.Highest-seen.Lowest+2*leeway:
		m.warn("--keys gives %v, but the picture shows only %d keys, which were taken as %v; leave --keys out, or give the range that is shown", wanted, seen.Highest-seen.Lowest+1, named)
	case !m.main.given && !m.main.seen.OctaveGuessed && max(named.Lowest-seen.Lowest, seen.Lowest-named.Lowest) > 2*leeway:
		m.warn("--keys gives %v and was obeyed, but the picture says %v; if the score is too high or too low, leave --keys out", wanted, seen)
	}
	m.warnOfAMirror()
	if profile.OctaveGuessed {
		m.warnings = append(m.warnings, octaveWarning(profile))
	}
}

func rangeOf(p calibrate.Profile) calibrate.Keys {
	return calibrate.Keys{Lowest: p.LowestKey, Highest: p.HighestKey}
}

// blame adds to an error that the file was cut short, if it was.
func (p *pass) blame(err error) error {
	if p.truncated {
		return fmt.Errorf("the file is cut short at %s, so download it again; up to there, %w", score.ClockTime(p.stoppedAt), err)
	}
	return err
}

// earlyEnd warns if the frames ran out before they should have.
func (p *pass) earlyEnd() []string {
	const leeway = 3 // seconds; a stated length is an estimate, and the sound may run on
	stop := score.ClockTime(p.stoppedAt)
	switch {
	case p.End > 0 && p.stoppedAt >= p.End:
		return nil
	case p.truncated:
		return []string{fmt.Sprintf("the file is cut short: the video stops at %s, and so does the score; download it again for the rest", stop)}
	case p.stoppedAt < 0.97*p.seconds-leeway:
		return []string{fmt.Sprintf("the picture stops at %s, though the file lasts %s; if the score ends too soon, the file is damaged: download it again", stop, score.ClockTime(p.seconds))}
	default:
		return nil
	}
}
