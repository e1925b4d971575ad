package main

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"vid2score/internal/sound/transcribe/strikes"
	"vid2score/score"
)

// tolerance is how far, in seconds, a right note's start may lie from the true one.
const tolerance = 0.05

// means gathers named figures.
type means map[string][]float64

func (m means) add(name string, value float64) { m[name] = append(m[name], value) }

func report(ctx context.Context, rec *recorder, nets strikes.Nets, clips int) error {
	figures := means{}
	for i := range clips {
		c, err := rec.clip(ctx, uint64(firstHeldOut+i))
		if err != nil {
			return err
		}
		figures.addClip(nets, c)
	}
	for _, name := range slices.Sorted(maps.Keys(figures)) {
		sum := 0.0
		for _, value := range figures[name] {
			sum += value
		}
		fmt.Printf("%-50s %.3f of %d\n", name, sum/float64(len(figures[name])), len(figures[name]))
	}
	return nil
}

func right(found []strikes.Candidate, notes []score.Note) (count float64) {
	for _, note := range match(found, notes, tolerance) {
		count += float64(truth(note != nil))
	}
	return count
}

func (m means) addClip(nets strikes.Nets, c clip) {
	f1 := func(name string, chosen []strikes.Candidate) {
		if len(c.Notes) > 0 {
			m.add(fmt.Sprintf("%s: F1 %s", c.Kind, name), 2*right(chosen, c.Notes)/float64(len(chosen)+len(c.Notes)))
		}
	}
	all := weigh(nets, c)
	f1("by sound alone", strikes.Choose(all, strikes.LeastChance))
	nets.Review(all)
	for _, least := range []float32{0.25, 0.35, 0.45, 0.55} {
		f1(fmt.Sprintf("from a chance of %.2f", least), strikes.Choose(all, least))
	}
	chosen := strikes.Choose(all, strikes.LeastChance)
	if len(c.Notes) == 0 {
		m.add(fmt.Sprintf("%s: notes a clip", c.Kind), float64(len(chosen)))
		return
	}
	found, _ := scan(c)
	m.add(fmt.Sprintf("%s: notes that have a candidate", c.Kind), right(found, c.Notes)/float64(len(c.Notes)))
	f1("of basic-pitch's peaks over a half", strikes.Choose(found, 0.5))
	m.add("candidates a second", float64(len(found))/clipSeconds)
	heard := nets.Notes(chosen)
	for i, note := range match(chosen, c.Notes, tolerance) {
		m.add(fmt.Sprintf("right, of the notes with a chance from 0.%d", min(int(chosen[i].Chance*10), 9)), float64(truth(note != nil)))
		if note != nil {
			length, written := heard[i].End-heard[i].Start, plainEnd(*note, c.Notes)-note.Start
			m.add("lengths: within a fifth of the written one", float64(truth(math.Abs(length-written) <= max(written/5, tolerance))))
			m.add("lengths: over twice the written one", float64(truth(length > 2*written+tolerance)))
			m.add("lengths: under half the written one", float64(truth(length < written/2)))
		}
	}
}
