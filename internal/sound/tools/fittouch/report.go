package main

import (
	"fmt"
	"io"
	"slices"

	"gonum.org/v1/gonum/stat"

	"vid2score/internal/sound/touch"
)

// figures are means, in the order in which they were first added.
type figures struct {
	names  []string
	values map[string][]float64
}

func (f *figures) add(name string, value float64) {
	if f.values[name] == nil {
		f.names = append(f.names, name)
	}
	f.values[name] = append(f.values[name], value)
}

func (f *figures) count(name string, holds bool) {
	if holds {
		f.add(name, 1)
	} else {
		f.add(name, 0)
	}
}

func report(w io.Writer, nets touch.Nets, pieces []*piece) {
	f := figures{values: map[string][]float64{}}
	for _, p := range pieces {
		heard := nets.Judge(p.measured)
		f.addNotes(p, heard)
		f.addPedal(p, heard)
	}
	slices.Sort(f.names)
	for _, name := range f.names {
		fmt.Fprintf(w, "%.3f  %s, of %d\n", stat.Mean(f.values[name], nil), name, len(f.values[name]))
	}
}

func (f *figures) addNotes(p *piece, heard touch.Touch) {
	var played, found []float64
	varied := heard.Velocities[0] > 0
	for i, n := range p.seen {
		kind := "false"
		if n.Velocity > 0 {
			kind = "true"
		}
		f.count("witness: "+kind+" notes confirmed", heard.Evidence[i] > touch.Confirms)
		f.count("witness: "+kind+" notes denied", heard.Evidence[i] < touch.Denies)
		if n.Velocity > 0 && varied {
			played, found = append(played, float64(n.Velocity)), append(found, float64(heard.Velocities[i]))
		}
	}
	if !p.varied {
		f.count("loudness: pieces at one velocity that get none", !varied)
		return
	}
	f.count("loudness: other pieces that get velocities", varied)
	if varied {
		f.add("loudness: correlation in those", stat.Correlation(played, found, nil))
	}
}

// addPedal takes the mean of the accuracies while up and while down, less a state that lasts under a tenth of the time.
func (f *figures) addPedal(p *piece, heard touch.Touch) {
	states := figures{values: map[string][]float64{}}
	for step := range p.measured.Steps() {
		at := p.measured.StepTime(step)
		states.count(fmt.Sprint(isDown(p.pedal, at)), isDown(p.pedal, at) == isDown(heard.Pedal, at))
	}
	var accuracies []float64
	for _, right := range states.values {
		if 10*len(right) >= p.measured.Steps() {
			accuracies = append(accuracies, stat.Mean(right, nil))
		}
	}
	balanced := stat.Mean(accuracies, nil)
	f.add("pedal: balanced accuracy", balanced)
	switch {
	case len(p.pedal) == 0:
		f.count("pedal: dry pieces that get none", len(heard.Pedal) == 0)
	case len(heard.Pedal) > 0 && !heard.PedalUnsure:
		f.add("pedal: balanced accuracy where brackets are printed", balanced)
	case len(heard.Pedal) > 0:
		f.add("pedal: balanced accuracy where con pedale is printed", balanced)
	}
}
