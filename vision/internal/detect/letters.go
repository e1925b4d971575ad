package detect

// rejoinLettered joins the pieces into which a note's name has cut it. A name
// such as F# spans the whole of a narrow note, and stands at its start; so a
// piece that begins with a name of its own is a note of its own.
func (l lane) rejoinLettered(pieces []run) []run {
	name, scrap := int(1.1*l.keyRows), int(0.3*l.keyRows)
	kept := pieces[:0]
	for _, piece := range pieces {
		last := len(kept) - 1
		if last < 0 || piece.from-kept[last].to > int(l.keyRows/8)+1 || kept[last].length() > name {
			kept = append(kept, piece)
			continue
		}
		previous := &kept[last]
		switch named, alsoNamed := l.named(*previous), l.named(piece); {
		case named && (!alsoNamed || min(piece.length(), previous.length()) <= scrap || piece.to-previous.from <= name*3/4),
			alsoNamed && previous.length() <= scrap:
			previous.to = piece.to
		default:
			kept = append(kept, piece)
		}
	}
	return kept
}

// named reports whether the start of a piece has lettering. Its corners and ends do not count.
func (l lane) named(piece run) bool {
	rows := l.rows[piece.from:min(piece.to, piece.from+int(l.keyRows))]
	count := 0
	for i := range rows {
		if s := &rows[i]; s.lettered && s.present && !s.covered[0] && !s.covered[1] {
			count++
		}
	}
	return count >= 2 && 5*count >= min(2*len(rows), int(1.5*l.keyRows))
}
