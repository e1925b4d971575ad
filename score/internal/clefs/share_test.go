package clefs

import (
	"slices"
	"testing"

	"vid2score/score/internal/testkit/tonaltest"
)

func TestANoteChangesStaffOnlyWhereNothingElseServes(t *testing.T) {
	for name, c := range map[string]struct {
		music string
		moved []int
	}{
		"a high note over a held bass": {"C6:1 / F2:1 & s:2 A5:2", []int{81}},
		"a low note under a held tune": {"C7:1 & s:2 C2:2 / C3:1", []int{36}},
		"a clef serves":                {"C6:1 / F2:2 A5:2", nil},
		"an octave line serves":        {"C4+C8:1 / C3:1", nil},
		"no room on the other staff":   {"C2:1 / F2:1 & s:2 A5:2", nil},
		"one hand alone":               {"F2+A5:1", nil},
	} {
		before := tonaltest.Read(t, "4/4", c.music).Played()
		after := slices.Clone(before)
		Share(after)
		var moved []int
		for i, n := range after {
			if n.Hand != before[i].Hand {
				moved = append(moved, n.Pitch)
			}
		}
		if !slices.Equal(moved, c.moved) {
			t.Errorf("%s: moved %v, want %v", name, moved, c.moved)
		}
	}
}
