package main

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"gocv.io/x/gocv"

	"vid2score/calibrate"
	"vid2score/internal/media/video"
	"vid2score/internal/testkit/render"
	"vid2score/vision/internal/roll"
	"vid2score/vision/internal/scroll"
	"vid2score/vision/internal/stitch"
	"vid2score/vision/internal/view"
)

// knownRoll is a stitched roll and the notes that were drawn on it.
type knownRoll struct {
	Seed    uint64
	Profile calibrate.Profile
	Strips  []stitch.Strip
	Opening [][]float64 // as in scroll.Tracker
	Notes   []knownNote
	Reached float64 // the last row that was played
	// Astray is set if the roll was not followed, so that the notes are not where they should be.
	Astray bool

	view view.View
}

type knownNote struct {
	Key      int
	From, To float64 // rows
}

// cachedRoll returns the roll of a seed, from a folder if it was made before.
func cachedRoll(folder string, seed uint64) (*knownRoll, error) {
	path := filepath.Join(folder, fmt.Sprint(seed, ".gob"))
	if file, err := os.Open(path); err == nil {
		defer file.Close()
		var known knownRoll
		if gob.NewDecoder(file).Decode(&known) == nil {
			return &known, nil
		}
	}
	known, err := makeRoll(folder, seed)
	if err != nil {
		return nil, fmt.Errorf("look %d: %w", seed, err)
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	return known, errors.Join(gob.NewEncoder(file).Encode(known), file.Close())
}

// makeRoll draws, compresses and stitches a clip.
func makeRoll(folder string, seed uint64) (*knownRoll, error) {
	r := newRecipe(seed)
	clip, path := render.New(r.style, r.music), filepath.Join(folder, fmt.Sprint(seed, r.file))
	defer os.Remove(path)
	if err := clip.Encode(context.Background(), path, r.encoding); err != nil {
		return nil, err
	}
	known := &knownRoll{Seed: seed, Profile: r.profile(clip)}
	v, err := view.New(known.Profile)
	if err != nil {
		return nil, err
	}
	take := roll.NewTake(v, 1/r.style.FPS, clip.Speed)
	take.OnStrip = func(s stitch.Strip) {
		s.Pixels, s.Background = slices.Clone(s.Pixels), slices.Clone(s.Background)
		known.Strips = append(known.Strips, s)
	}
	if err := feed(take, path, r.start, r.style.FallSeconds/(6.5+float64(seed%3)), r.style.Notes.Colouring == render.ByHeight && seed%3 > 0); err != nil {
		return nil, err
	}
	known.Opening, known.Reached = take.Tracker.Opening, take.Reached
	known.place(r, clip, take.Places)
	return known, nil
}

// feed gives a take the frames of a video, some seconds apart, and finishes it.
func feed(take *roll.Take, path string, due, step float64, hueless bool) error {
	const waiting = 4 // frames, in which a reading would find the speed
	clip, err := video.Open(path)
	if err != nil {
		return err
	}
	defer clip.Close()
	mat := gocv.NewMat()
	defer mat.Close()
	var frames [][]byte
	var times []float64
	for seconds, ok := clip.Next(&mat, due); ok; seconds, ok = clip.Next(&mat, due) {
		frames, times, due = append(frames, mat.ToBytes()), append(times, seconds), due+step
		if hueless {
			scroll.DropHue(frames[len(frames)-1])
		}
	}
	var edges scroll.Edges
	for _, pixels := range frames[:min(waiting, len(frames))] {
		edges.Find(take.View, pixels, nil)
		take.Tracker.LearnScenery(&edges)
	}
	for i, pixels := range frames {
		edges.Find(take.View, pixels, nil)
		take.Add(times[i], stitch.Frame{Pixels: pixels, Light: 1, Release: func() {}}, &edges)
	}
	take.Finish(clip.Now())
	return nil
}

// place puts the notes on the roll by where the frames that showed them were laid.
func (k *knownRoll) place(r recipe, clip *render.Clip, places []scroll.Place) {
	const mostSlip = 2 // rows
	row := func(seconds float64) float64 {
		var slips []float64
		for _, p := range places {
			if p.Seconds <= seconds && p.Seconds >= seconds-r.style.FallSeconds || len(slips) == 0 && p.Seconds > seconds {
				slips = append(slips, p.Offset-p.Seconds*clip.Speed)
			}
		}
		if len(slips) == 0 {
			k.Astray = true
			return 0
		}
		slices.Sort(slips)
		k.Astray = k.Astray || slips[len(slips)*3/4]-slips[len(slips)/4] > mostSlip
		return seconds*clip.Speed + slips[len(slips)/2]
	}
	for _, n := range r.music.Notes {
		if _, drawn := clip.Lane(n.Pitch); drawn {
			from, to := row(n.Start), row(n.End)
			to -= min(r.style.Notes.Gap*clip.KeyWidth, (to-from)/4)
			if to > 0 {
				k.Notes = append(k.Notes, knownNote{n.Pitch, max(from, 0), to})
			}
		}
	}
}
