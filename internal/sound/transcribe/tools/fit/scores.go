package main

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"

	"vid2score/score"
)

// freeSource is the part of the training scores that is in the public domain (CC0).
const freeSource = "OpenScore/Lieder"

// writtenScore counts in quarter notes. A bar starts with its place and length,
// and a note with those, its pitch and its staff.
type writtenScore struct {
	Source      string
	Bars, Notes [][]any
}

func readScores(path string) (scores []writtenScore, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for lines := json.NewDecoder(text); lines.More(); {
		var s writtenScore
		if err := lines.Decode(&s); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if s.Source == freeSource && len(s.Bars) >= 16 {
			scores = append(scores, s)
		}
	}
	if len(scores) < heldOutEvery {
		return nil, fmt.Errorf("%s has too few scores from %s", path, freeSource)
	}
	return scores, nil
}

// number reads a JSON number or a fraction in a string.
func number(field any) float64 {
	var value float64
	if fraction, ok := new(big.Rat).SetString(fmt.Sprint(field)); ok {
		value, _ = fraction.Float64()
	}
	return value
}

const heldOutEvery = 10 // of the scores

// excerpt returns a passage in some key and tempo, and the length of its first bar.
func excerpt(r *rand.Rand, scores []writtenScore, heldOut bool) (notes []score.Note, bar float64) {
	i := r.IntN(len(scores))
	for (i%heldOutEvery == 0) != heldOut {
		i = r.IntN(len(scores))
	}
	s := scores[i]
	first := s.Bars[1+r.IntN(len(s.Bars)-12)]
	from, quarter := number(first[0]), 0.3*math.Pow(3.3, r.Float64())
	shift := [2]int{r.IntN(9) - 4, 0}
	shift[1] = shift[0]
	if r.Float64() < 0.35 { // an accompaniment lies lower than a solo's right hand
		shift[0] += 12
	}
	for _, n := range s.Notes {
		note := score.Note{Start: (number(n[0]) - from) * quarter, Hand: score.RightHand}
		if number(n[3]) > 1 {
			note.Hand = score.LeftHand
		}
		note.End, note.Pitch = note.Start+number(n[1])*quarter, int(number(n[2]))+shift[note.Hand.Staff()]
		if note.Start >= 0 && note.Start < clipSeconds {
			notes = append(notes, note)
		}
	}
	return notes, max(number(first[1])*quarter, 0.6)
}
