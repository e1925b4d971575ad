package main

import (
	"math"
	"reflect"
)

func meanOf(count int, figure func(i int) float64) (mean float64) {
	for _, x := range inParallel(count, figure) {
		mean += x / float64(count)
	}
	return mean
}

// climb changes each figure of some structs in turn, by ever smaller ratios, for
// as long as that raises a merit by more than luck would.
func climb(merit func() float64, luck float64, structs ...any) {
	var figures []*float64
	for _, s := range structs {
		figures = append(figures, figuresOf(reflect.ValueOf(s).Elem())...)
	}
	best := merit()
	improves := func(figure *float64, ratio float64) (moved bool) {
		for ; ; moved = true {
			kept := *figure
			*figure = math.Round(kept*ratio*1e4) / 1e4
			m := merit()
			if m <= best+luck {
				*figure = kept
				return moved
			}
			best = m
		}
	}
	for _, ratio := range []float64{1.6, 1.3} {
		for _, figure := range figures {
			if !improves(figure, ratio) {
				improves(figure, 1/ratio)
			}
		}
	}
}

// figuresOf returns the figures in a value that are not 0.
func figuresOf(v reflect.Value) (figures []*float64) {
	switch v.Kind() {
	case reflect.Struct:
		for _, field := range v.Fields() {
			figures = append(figures, figuresOf(field)...)
		}
	case reflect.Array:
		for i := range v.Len() {
			figures = append(figures, figuresOf(v.Index(i))...)
		}
	default:
		if v.Float() != 0 {
			figures = append(figures, v.Addr().Interface().(*float64))
		}
	}
	return figures
}
