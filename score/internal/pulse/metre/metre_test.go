package metre

import (
	"reflect"
	"slices"
	"testing"

	"vid2score/score"
)

func reading(beats, unit, beat, downbeat int, odds float64) Reading {
	return Reading{Metre: score.Metre{Beats: beats, Unit: unit}, Beat: beat, Downbeat: downbeat, Score: odds}
}

func TestSplits(t *testing.T) {
	for m, want := range map[score.Metre][]int{
		{Beats: 4, Unit: 4}: {2, 2, 2}, {Beats: 3, Unit: 4}: {3, 2}, {Beats: 3, Unit: 8}: {3}, {Beats: 12, Unit: 8}: {2, 2, 3}, {Beats: 7, Unit: 8}: {7, 2},
	} {
		if got := Splits(m); !slices.Equal(got, want) {
			t.Errorf("%v splits into %v, want %v", m, got, want)
		}
	}
}

func TestWhatPassesForSixEight(t *testing.T) {
	written := reading(6, 8, 216, 0, 0)
	for r, want := range map[Reading]bool{
		reading(3, 8, 216, 216, 0): true,  // each half as a bar
		reading(3, 4, 72, 0, 0):    true,  // the same in doubled values
		reading(3, 4, 144, 0, 0):   false, // three twos for two threes
		reading(2, 4, 216, 0, 0):   false, // triplets
		reading(6, 8, 216, 216, 0): false, // half a bar out
	} {
		if r.Passes(written) != want {
			t.Errorf("%+v: want %v", r, want)
		}
	}
}

func TestReadingsThatAgreeOutvoteALoneBetterOne(t *testing.T) {
	best, runnerUp := Decide([]Reading{reading(3, 4, 144, 0, 5.2), reading(4, 4, 144, 0, 5), reading(2, 4, 144, 0, 4.9)})
	if best.Metre.Beats != 4 || runnerUp.Beats != 3 {
		t.Errorf("chose %v, then %v", best.Metre, runnerUp)
	}
}

// The fit writes its figures in the order of declaration, so Values must read them so.
func TestValuesFollowTheDeclaration(t *testing.T) {
	var f Features
	var want []float64
	var number func(reflect.Value)
	number = func(v reflect.Value) {
		switch v.Kind() {
		case reflect.Struct:
			for i := range v.NumField() {
				number(v.Field(i))
			}
		case reflect.Array:
			for i := range v.Len() {
				number(v.Index(i))
			}
		default:
			v.SetFloat(float64(len(want)))
			want = append(want, v.Float())
		}
	}
	number(reflect.ValueOf(&f).Elem())
	if got := f.Values(); !slices.Equal(got, want) {
		t.Errorf("the order is %v", got)
	}
}
