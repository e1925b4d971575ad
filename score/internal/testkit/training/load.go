package training

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"vid2score/score"
)

// Scores reads scores.jsonl.gz in a folder.
func Scores(folder string) ([]Score, error) {
	return readLines(filepath.Join(folder, "scores.jsonl.gz"), parseScore)
}

// Recordings reads performances.jsonl.gz in a folder.
func Recordings(folder string) ([]Recording, error) {
	return readLines(filepath.Join(folder, "performances.jsonl.gz"), parseRecording)
}

// line is one piece of either file. Its lists hold rows of mixed fields.
type line struct {
	Work
	Bars, Notes, Marks, Tempos, Pedal, Beats, Metres, Keys [][]any
}

func readLines[T any](path string, parse func(line, *fields) T) ([]T, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w; name the folder of training data", err)
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; it should be gzipped JSON", path, err)
	}
	var pieces []T
	for decoder := json.NewDecoder(text); ; {
		var l line
		var f fields
		if f.err = decoder.Decode(&l); errors.Is(f.err, io.EOF) {
			return pieces, nil
		} else if f.err == nil && (len(l.Notes) == 0 || len(l.Bars)+len(l.Beats) == 0) {
			f.err = errors.New("it has no notes, or no bars or beats")
		}
		if pieces = append(pieces, parse(l, &f)); f.err != nil {
			return nil, fmt.Errorf("%s: piece %d: %w; correct or remove it", path, len(pieces), f.err)
		}
	}
}

func parseScore(l line, f *fields) Score {
	s := Score{Work: l.Work}
	for _, row := range l.Bars {
		s.Bars = append(s.Bars, Bar{f.ticks(row, 0), f.ticks(row, 1), f.metre(row, 2), f.whole(row, 3)})
	}
	for _, row := range l.Tempos {
		s.Tempos = append(s.Tempos, Tempo{score.Ticks(math.Round(field[float64](f, row, 0) * float64(score.Quarter))), field[float64](f, row, 1)})
	}
	type mark struct {
		on    score.Ticks
		pitch int
		kind  string
	}
	marked := map[mark]bool{}
	for _, row := range l.Marks {
		marked[mark{f.ticks(row, 0), f.whole(row, 1), field[string](f, row, 2)}] = true
	}
	for _, row := range l.Notes {
		n := Note{On: f.ticks(row, 0), Length: f.ticks(row, 1), Pitch: f.whole(row, 2), Hand: score.RightHand, Name: field[string](f, row, 4)}
		if f.whole(row, 3) > 1 {
			n.Hand = score.LeftHand
		}
		n.Staccato, n.Rolled = marked[mark{n.On, n.Pitch, "staccato"}], marked[mark{n.On, n.Pitch, "arpeggio"}]
		s.Notes = append(s.Notes, n)
	}
	return s
}

func parseRecording(l line, f *fields) Recording {
	r := Recording{Work: l.Work}
	for _, row := range l.Notes {
		r.Notes = append(r.Notes, score.Note{
			Start: field[float64](f, row, 0), End: field[float64](f, row, 1), Pitch: f.whole(row, 2), Velocity: f.whole(row, 3), Confidence: 1,
		})
	}
	for _, row := range l.Pedal {
		r.Pedal = append(r.Pedal, score.Span{Start: field[float64](f, row, 0), End: field[float64](f, row, 1)})
	}
	for _, row := range l.Beats {
		r.Beats = append(r.Beats, Beat{field[float64](f, row, 0), field[bool](f, row, 1)})
	}
	for _, row := range l.Metres {
		r.Metres = append(r.Metres, MetreAt{field[float64](f, row, 0), f.metre(row, 1)})
	}
	for _, row := range l.Keys {
		r.Keys = append(r.Keys, KeyAt{field[float64](f, row, 0), f.whole(row, 1)})
	}
	return r
}

// fields reads rows, and keeps the first error.
type fields struct{ err error }

func (f *fields) refuse(row []any, i int) {
	if f.err == nil {
		f.err = fmt.Errorf("field %d of %v is missing or malformed", i+1, row)
	}
}

func field[T any](f *fields, row []any, i int) (value T) {
	ok := i < len(row)
	if ok {
		value, ok = row[i].(T)
	}
	if !ok {
		f.refuse(row, i)
	}
	return value
}

func (f *fields) whole(row []any, i int) int { return int(field[float64](f, row, i)) }

// fraction reads "3/4" or "3".
func (f *fields) fraction(row []any, i int) (top, bottom int) {
	above, below, divided := strings.Cut(field[string](f, row, i), "/")
	top, err := strconv.Atoi(above)
	if bottom = 1; divided && err == nil {
		bottom, err = strconv.Atoi(below)
	}
	if err != nil || bottom <= 0 {
		f.refuse(row, i)
		return 0, 1
	}
	return top, bottom
}

func (f *fields) ticks(row []any, i int) score.Ticks {
	top, bottom := f.fraction(row, i)
	return score.Ticks(top) * score.Quarter / score.Ticks(bottom)
}

func (f *fields) metre(row []any, i int) score.Metre {
	beats, unit := f.fraction(row, i)
	return score.Metre{Beats: beats, Unit: unit}
}
