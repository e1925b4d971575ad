package printed

import (
	"slices"
	"testing"
)

func TestWrap(t *testing.T) {
	for text, want := range map[string][]string{
		"Air":           {"Air"},
		"Clair de lune": {"Clair de ", "lune"},
		"Gymnopédies":   {"Gymnopéd", "ies"},
		"戦場のメリークリスマス":   {"戦場のメ", "リークリ", "スマス"},
	} {
		if got := wrap(text, 8); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
