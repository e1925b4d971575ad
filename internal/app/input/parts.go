package input

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"vid2score/score"
)

// PartList numbers and names the parts that have notes, as --tracks takes them.
func PartList(p score.Performance, wanted func(score.Part) bool) (names []string) {
	for i, part := range p.Parts {
		if wanted(part) && slices.ContainsFunc(p.Notes, func(n score.Note) bool { return n.Part == i }) {
			names = append(names, fmt.Sprintf("%d %s", i+1, part.Name))
		}
	}
	return names
}

// KeepTracks drops the notes of all parts but some, which are given by number or name and parted by commas.
func KeepTracks(p *score.Performance, list string) error {
	parts := p.Parts
	if len(parts) == 0 {
		parts = []score.Part{{Name: "Piano"}}
	}
	kept := make([]bool, len(parts))
	for wanted := range strings.SplitSeq(list, ",") {
		wanted = strings.TrimSpace(wanted)
		found := false
		for i, part := range parts {
			if wanted == strconv.Itoa(i+1) || strings.EqualFold(wanted, part.Name) {
				kept[i], found = true, true
			}
		}
		if !found {
			all := PartList(score.Performance{Notes: p.Notes, Parts: parts}, func(score.Part) bool { return true })
			return fmt.Errorf("it has no part %q; give --tracks numbers or names from: %s", wanted, strings.Join(all, ", "))
		}
	}
	if p.Notes = slices.DeleteFunc(p.Notes, func(n score.Note) bool { return !kept[n.Part] }); len(p.Notes) == 0 {
		return fmt.Errorf("the parts %q have no notes; choose others with --tracks", list)
	}
	return nil
}
