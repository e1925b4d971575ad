package midi

import (
	"slices"
	"strings"
	"unicode"

	"vid2score/score"
)

const (
	// smallestShare of the notes: a part with fewer is a cue or an effect.
	smallestShare = 0.05
	// clearlyHigher, in semitones between mean pitches, overrules the order of the parts.
	clearlyHigher = 3.0
	// handReach, in semitones, is an eleventh: more than a hand strikes at once.
	handReach = 17
	// together, in seconds, is the spread of a chord that is not rolled.
	together = 0.03
	// mostTooWide is the share of a part's notes that may be out of reach of
	// their chord. Written-out rolls give a few; a whole piano part gives more.
	mostTooWide = 0.1
	// mostDoubled is the share of notes that two hands may strike on the same
	// key at once. More means that one part is a layer of sound over the other.
	mostDoubled = 0.5
)

// part is the notes of one track or channel, in order of time.
type part struct {
	notes []*sourcedNote
	named score.Hand
}

// assignHands sets the hand wherever the file shows it. Other notes are left to the notation.
func assignHands(parts []part) {
	if len(parts) == 2 && (parts[0].named == score.UnknownHand || parts[1].named == score.UnknownHand) {
		if first := firstHand(parts[0], parts[1]); first != score.UnknownHand {
			parts[0].named, parts[1].named = first, first.Other()
		}
	}
	for _, p := range parts {
		for _, n := range p.notes {
			n.Hand = p.named
		}
	}
}

// divide makes a part of each track, or of each channel when one track holds
// all the pitched notes. Parts come in the order of the file, and drums are in none.
func divide(notes []sourcedNote, names map[int]string) []part {
	first := max(slices.IndexFunc(notes, func(n sourcedNote) bool { return !n.drums }), 0)
	oneTrack := !slices.ContainsFunc(notes, func(n sourcedNote) bool { return !n.drums && n.from.track != notes[first].from.track })
	byNumber := map[int][]*sourcedNote{}
	var numbers []int
	for i, n := range notes {
		if n.drums {
			continue
		}
		number := n.from.track
		if oneTrack {
			number = n.from.channel
		}
		if byNumber[number] == nil {
			numbers = append(numbers, number)
		}
		byNumber[number] = append(byNumber[number], &notes[i])
	}
	slices.Sort(numbers)
	parts := make([]part, len(numbers))
	for i, number := range numbers {
		parts[i] = part{byNumber[number], handNamed(names[byNumber[number][0].from.track])}
	}
	return parts
}

// firstHand returns the hand of the first of two parts, if the two are hands.
func firstHand(a, b part) score.Hand {
	switch {
	case !areHands(a, b):
		return score.UnknownHand
	case a.named != score.UnknownHand:
		return a.named
	case b.named != score.UnknownHand:
		return b.named.Other()
	case b.meanPitch() > a.meanPitch()+clearlyHigher:
		return score.LeftHand
	default:
		return score.RightHand
	}
}

// areHands tells two hands from a song with its accompaniment, and from a
// doubled track.
func areHands(a, b part) bool {
	fewer := float64(min(len(a.notes), len(b.notes)))
	return fewer >= smallestShare*float64(len(a.notes)+len(b.notes)) &&
		a.tooWide() <= mostTooWide && b.tooWide() <= mostTooWide &&
		float64(doubled(a, b)) <= mostDoubled*fewer
}

func (p part) meanPitch() float64 {
	sum := 0
	for _, n := range p.notes {
		sum += n.Pitch
	}
	return float64(sum) / float64(len(p.notes))
}

// tooWide returns the share of notes that take a chord beyond one hand's reach.
func (p part) tooWide() float64 {
	var count, low, high int
	start := -1.0
	for _, n := range p.notes {
		if n.Start-start > together {
			start, low, high = n.Start, n.Pitch, n.Pitch
		}
		low, high = min(low, n.Pitch), max(high, n.Pitch)
		if high-low > handReach {
			count++
		}
	}
	return float64(count) / float64(len(p.notes))
}

// doubled counts the notes of b that a strikes at the same moment.
func doubled(a, b part) int {
	type stroke struct {
		pitch int
		start float64
	}
	struck := make(map[stroke]bool, len(a.notes))
	for _, n := range a.notes {
		struck[stroke{n.Pitch, n.Start}] = true
	}
	count := 0
	for _, n := range b.notes {
		if struck[stroke{n.Pitch, n.Start}] {
			count++
		}
	}
	return count
}

var (
	rightWords = strings.Fields("right righthand rh r rechts rechte droite md destra derecha правая 右手")
	leftWords  = strings.Fields("left lefthand lh l links linke gauche mg ms sinistra izquierda левая 左手")
	// plainWords say nothing about a piece: programs use them as default names.
	plainWords = strings.Fields(`acoustic and channel conductor control default grand hand instrument
		klavier main mano master midi new out piano pno seq sequence song staff tempo track unnamed untitled рука`)
)

// tellingWords returns the words of a track's name that are not plain. Full
// stops do not divide words, so "R.H." is one.
func tellingWords(name string) []string {
	words := strings.FieldsFunc(strings.ToLower(strings.ReplaceAll(name, ".", "")), func(r rune) bool { return !unicode.IsLetter(r) })
	return slices.DeleteFunc(words, func(w string) bool { return slices.Contains(plainWords, w) })
}

// handNamed reads "Piano (R.H.)" as a hand, but not "Right Here Waiting".
func handNamed(name string) score.Hand {
	switch word := strings.Join(tellingWords(name), ""); {
	case slices.Contains(rightWords, word):
		return score.RightHand
	case slices.Contains(leftWords, word):
		return score.LeftHand
	default:
		return score.UnknownHand
	}
}
