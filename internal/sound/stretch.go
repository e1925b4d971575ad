package sound

import (
	"cmp"
	"context"
	"math"
	"slices"

	"vid2score/internal/sound/transcribe"
	"vid2score/score"
)

const (
	// trialSeconds on each side of a doubt show whether what is heard can be believed.
	trialSeconds = 4
	// Transcribing costs more than reading a picture, so only so much is done.
	mostStretches, mostSeconds = 8, 120

	// believable is the confidence of a heard note that counts.
	believable = 0.8
	// sameOnset is the seconds within which a heard note is one that was seen.
	sameOnset = 0.1
	// Notes that sound as a stretch opens seem to be struck there.
	opening = 0.3 // seconds

	addedConfidence = 0.45
	addedCause      = "notes that the picture does not show were taken from the sound"
	playsOnCause    = "the picture stands still while the piano plays on, so notes may be missing"
)

// fillDoubts adds the notes that are heard, and not seen, in the stretches that
// are in doubt. They stay doubtful. It returns how many there are.
func (r *recording) fillDoubts(ctx context.Context, p *score.Performance, delay float64, alive func()) (added int) {
	seen, seconds := *p, 0.0
	stretches := stretchesOf(seen.Doubts)
	for _, stretch := range stretches[:min(len(stretches), mostStretches)] {
		if seconds += stretch.End - stretch.Start; seconds > mostSeconds {
			break
		}
		if slices.ContainsFunc(seen.Pauses, func(pause score.Pause) bool {
			return stretch.Start <= pause.At && pause.At <= stretch.End && math.Abs(pause.Seconds) > sameOnset/2
		}) {
			continue // the two clocks part here
		}
		offset := seen.VideoTime(stretch.Start) + delay - stretch.Start
		part := Source{r.Path, max(stretch.Start+offset, 0), stretch.End + offset}
		heard, err := r.transcribe(ctx, part, transcribe.Notes, func(float64) { alive() })
		if err != nil {
			continue // the doubt stands, and is warned of
		}
		for i := range heard.Notes {
			heard.Notes[i].Start -= offset
			heard.Notes[i].End -= offset
		}
		if missing := unseen(seen, heard.Notes, stretch); len(missing) > 0 {
			span := score.Span{Start: missing[0].Start, End: missing[len(missing)-1].Start}
			p.Notes, p.Doubts = slices.Concat(p.Notes, missing), append(slices.Clip(p.Doubts), score.Doubt{Span: span, Cause: addedCause})
			added += len(missing)
		}
	}
	if added > 0 {
		slices.SortStableFunc(p.Notes, func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) })
	}
	return added
}

// doubtPauses doubts those in which the music goes on. The picture alone cannot tell them from frames that were lost.
func (r *recording) doubtPauses(ctx context.Context, p *score.Performance, delay float64, alive func()) {
	const (
		shortest, longestTried, edge = 1.5, 10, 0.25 // seconds
		fewestNotes                  = 4
	)
	tried := 0
	for _, pause := range p.Pauses {
		if pause.Seconds < shortest || tried == mostStretches {
			continue
		}
		tried++
		start := p.VideoTime(pause.At) - pause.Seconds + delay
		part := Source{r.Path, max(start+edge, 0), start + min(pause.Seconds, longestTried) - edge}
		heard, _ := r.transcribe(ctx, part, transcribe.Notes, func(float64) { alive() }) // silence and speech give no notes
		struck := slices.DeleteFunc(heard.Notes, func(n score.Note) bool { return n.Confidence < believable || n.Start < part.Start+opening })
		if len(struck) >= fewestNotes {
			p.Doubts = append(slices.Clip(p.Doubts), score.Doubt{Span: score.Span{Start: pause.At - edge, End: pause.At + edge}, Cause: playsOnCause})
		}
	}
}

// stretchesOf widens doubts by their trials, and joins those that then meet.
func stretchesOf(doubts []score.Doubt) (stretches []score.Span) {
	for _, doubt := range doubts {
		span := score.Span{Start: doubt.Start - trialSeconds, End: doubt.End + trialSeconds}
		if last := len(stretches) - 1; last >= 0 && span.Start <= stretches[last].End {
			stretches[last].End = max(stretches[last].End, span.End)
		} else {
			stretches = append(stretches, span)
		}
	}
	return stretches
}

// unseen returns the heard notes within doubts that the picture lacks. There are none
// unless nearly all that is heard outside the doubts was seen, which a band or a voice prevents.
func unseen(seen score.Performance, heard []score.Note, stretch score.Span) (missing []score.Note) {
	const fewestTried, mostWrong = 6, 0.1
	var tried, wrong, doubted float64
	for _, n := range heard {
		if n.Confidence < believable || n.Start < stretch.Start+opening {
			continue
		}
		wasSeen := slices.ContainsFunc(seen.Notes, func(s score.Note) bool {
			return s.Pitch == n.Pitch && s.Start-sameOnset < n.Start && n.Start < max(s.Start+sameOnset, s.End-sameOnset)
		})
		if !inDoubt(seen, n.Start) {
			if tried++; !wasSeen {
				wrong++
			}
		} else if doubted++; !wasSeen {
			n.Confidence = addedConfidence
			missing = append(missing, n)
		}
	}
	// A stray note or two is what hearing gets wrong anywhere.
	if tried < fewestTried || wrong > mostWrong*tried || float64(len(missing)) <= 1+mostWrong*doubted {
		return nil
	}
	slices.SortStableFunc(missing, func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) })
	return missing
}
