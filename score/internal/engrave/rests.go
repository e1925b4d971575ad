package engrave

import "vid2score/score"

// addSilences fills the gaps in each line of a staff. The busiest line shows
// its rests; a line that only drops in shows those that help to place it.
func addSilences(lines []*line) {
	main := lines[0]
	for _, l := range lines {
		if l.sounding() > main.sounding() {
			main = l
		}
	}
	for voice, l := range lines {
		silence := func(from, to score.Ticks) {
			s := stretch{from: from, to: to, shown: to}
			switch {
			case from == to:
				return
			case l == main && !filled(lines, from, to):
				s.shown = from
			case voice < 2 && to < l.bar.Start+l.bar.Length:
				s.shown = max(l.leadIn(lines, to), from)
			}
			l.stretches = append(l.stretches, s)
		}
		at := l.bar.Start
		for _, c := range l.chords {
			silence(at, c.from)
			l.stretches, at = append(l.stretches, c), c.to
		}
		silence(at, l.bar.Start+l.bar.Length)
	}
}

// leadIn returns where the printed rest before an entry begins: with the note
// that another voice holds as this one enters, so that the eye can count from it.
func (l *line) leadIn(lines []*line, entry score.Ticks) score.Ticks {
	begin := entry
	for _, other := range lines {
		for _, c := range other.chords {
			if c.from == entry && other != l {
				return entry
			}
			if c.from < entry && entry < c.to {
				begin = min(begin, c.from)
			}
		}
	}
	return begin
}

// filled reports whether the notes of one line fill a stretch exactly, so that
// the voices take turns and neither needs a rest.
func filled(lines []*line, from, to score.Ticks) bool {
	for _, l := range lines {
		at := from
		for _, c := range l.chords {
			if c.from == at && at < to {
				at = c.to
			}
		}
		if at == to {
			return true
		}
	}
	return false
}

// sounding returns for how long the line has notes.
func (l *line) sounding() score.Ticks {
	var total score.Ticks
	for _, c := range l.chords {
		total += c.to - c.from
	}
	return total
}
