package arrange

import (
	"cmp"
	"slices"
	"sort"

	"vid2score/score"
	"vid2score/score/internal/harmony"
	"vid2score/score/internal/piece"
)

// MIDI numbers.
const (
	// The bass keeps to the staff, from E2 to F3.
	lowestBass, highestBass, usualBass = 40, 53, 47
	// lowestThird is A2, below which a third is muddy.
	lowestThird = 45
)

// partners lists the semitones above the bass that a second note may lie, the
// easiest to reach and the fullest first.
var partners = []int{7, 4, 3, 8, 9, 5}

// simplify keeps the top line of the right hand, over one held chord of the left
// for each harmony. Music for one hand is all melody.
func simplify(bars []score.Bar, notes []piece.Note) []piece.Note {
	var hands [2][]piece.Note
	for _, n := range notes {
		hands[n.Hand.Staff()] = append(hands[n.Hand.Staff()], n)
	}
	if len(hands[0]) == 0 {
		return topLine(hands[1])
	}
	melody := topLine(hands[0])
	left := slices.DeleteFunc(hands[1], func(n piece.Note) bool { return n.Grace })
	return append(melody, accompaniment(bars, harmonies(bars, notes), left, melody)...)
}

// topLine returns the highest note of each onset with its grace notes, but for
// those that pass under a note that is being held.
func topLine(hand []piece.Note) []piece.Note {
	var line, graces []piece.Note
	for from, to := 0, 0; from < len(hand); from = to {
		var top piece.Note
		for ; to < len(hand) && hand[to].On == hand[from].On; to++ {
			if !hand[to].Grace {
				top = hand[to]
			}
		}
		if last := len(line) - 1; last >= 0 {
			held := &line[last]
			if held.Pitch.MIDI > top.Pitch.MIDI && held.End() >= top.End() {
				continue
			}
			held.Length = min(held.Length, top.On-held.On)
		}
		top.Rolled = false
		line = append(line, top)
		for _, n := range hand[from:to] {
			if n.Grace && n.Voice == top.Voice {
				graces = append(graces, n)
			}
		}
	}
	line = append(line, graces...)
	order(line)
	return line
}

// stretch is a bar, or the part of one that has one chord.
type stretch struct {
	from, to score.Ticks
	notes    []piece.Note // of the left hand
}

func harmonies(bars []score.Bar, notes []piece.Note) []stretch {
	labelled := slices.Clone(bars)
	for i := range labelled {
		labelled[i].Chords = nil
	}
	harmony.Label(labelled, notes)
	var stretches []stretch
	for _, bar := range labelled {
		from := bar.Start
		for _, chord := range bar.Chords {
			if at := bar.Start + chord.At; at > from {
				stretches, from = append(stretches, stretch{from: from, to: at}), at
			}
		}
		stretches = append(stretches, stretch{from: from, to: bar.Start + bar.Length})
	}
	return stretches
}

func accompaniment(bars []score.Bar, stretches []stretch, left, melody []piece.Note) []piece.Note {
	holding := func(at score.Ticks) int {
		return min(sort.Search(len(stretches), func(i int) bool { return stretches[i].to > at }), len(stretches)-1)
	}
	for _, n := range left {
		// A note that is pushed ahead of a change of chord belongs to the new one.
		s := &stretches[holding(min(n.On+piece.Eighth, n.End()-1))]
		s.notes = append(s.notes, n)
	}
	var chords []piece.Note
	previous, open := usualBass, 0 // the last bass, and where its chord is in chords
	for _, s := range stretches {
		if len(s.notes) == 0 {
			continue
		}
		entry := max(s.notes[0].On, s.from)
		on := max(piece.BeatAt(&bars[piece.BarAt(bars, entry)], entry).Start, s.from)
		for i := range chords[open:] {
			chords[open+i].Length = min(chords[open+i].Length, on-chords[open+i].On)
		}
		// A chord is held on through the stretches that its notes all but fill.
		lasting := slices.MaxFunc(s.notes, func(a, b piece.Note) int { return cmp.Compare(a.End(), b.End()) }).End()
		end := max(stretches[holding(lasting-piece.Eighth-1)].to, s.to)
		open = len(chords)
		for _, n := range easyChord(s.notes, previous, lowestDuring(melody, on, end)) {
			chords = append(chords, piece.Note{Source: n.Source, Pitch: n.Pitch, Hand: n.Hand, Velocity: n.Velocity, On: on, Length: end - on})
		}
		previous = chords[open].Pitch.MIDI
	}
	return chords
}

func lowestDuring(melody []piece.Note, from, to score.Ticks) int {
	lowest := score.HighestKey
	first := sort.Search(len(melody), func(i int) bool { return melody[i].On >= from })
	// The note that is held into the stretch may have grace notes after it in the list.
	for first > 0 && (melody[first-1].Grace || melody[first-1].End() > from) {
		first--
	}
	for _, n := range melody[first:] {
		if n.On >= to {
			break
		}
		lowest = min(lowest, n.Pitch.MIDI)
	}
	return lowest
}

// easyChord returns the bass of some notes, in the octave nearest to the one before,
// and one more of them within reach above it. Both stay under the ceiling.
func easyChord(notes []piece.Note, previous, ceiling int) []piece.Note {
	// The lowest note of the first beat is the bass; a later low one may only lead on.
	bass := notes[0]
	var sounded [octave]score.Ticks
	for _, n := range notes {
		sounded[n.Pitch.MIDI%octave] += n.Length
		if n.On < notes[0].On+score.Quarter && n.Pitch.MIDI < bass.Pitch.MIDI {
			bass = n
		}
	}
	pitch := lowestBass + (bass.Pitch.MIDI+octave*4-lowestBass)%octave
	if higher := pitch + octave; higher <= highestBass && higher-previous < previous-pitch && higher+partners[0] < ceiling {
		pitch = higher
	}
	for pitch >= ceiling && pitch-octave >= score.LowestKey {
		pitch -= octave
	}
	bass.Pitch.MIDI = pitch
	// A passing note sounds for much less than the notes of the chord.
	most := slices.Max(sounded[:])
	for _, interval := range partners {
		class := (pitch + interval) % octave
		if 6*sounded[class] < most || pitch+interval >= ceiling || interval < 7 && pitch < lowestThird {
			continue
		}
		partner := notes[slices.IndexFunc(notes, func(n piece.Note) bool { return n.Pitch.MIDI%octave == class })]
		partner.Pitch.MIDI = pitch + interval
		return []piece.Note{bass, partner}
	}
	return []piece.Note{bass}
}
