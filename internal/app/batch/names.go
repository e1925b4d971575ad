package batch

import (
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"vid2score/internal/app/convert"
	"vid2score/internal/app/input"
	"vid2score/internal/app/ledger"
)

// longestStem leaves room, in a name of 255 bytes, for what stem and a format add.
const longestStem = 232

// target is one output of an input.
type target struct {
	format convert.Format
	path   string
}

// stem returns the nth choice of path for a task's outputs, less the format's
// extension: song, then song.mkv, song.mkv.2 and so on.
func (t *task) stem(n int) string {
	name := filepath.Base(t.input)
	stem := withoutExtension(name)
	if stem == "" {
		stem = name
	}
	if len(stem) > longestStem {
		stem = strings.ToValidUTF8(stem[:longestStem], "")
	}
	if n > 0 {
		stem += filepath.Ext(name)
	}
	if n > 1 {
		stem += "." + strconv.Itoa(n)
	}
	return filepath.Join(t.folder, stem)
}

// rankNamesakes settles who gets the plain name by the order of the inputs,
// and not by who is converted first. A video goes before a MIDI file, and that before sound.
func rankNamesakes(tasks []*task) {
	count := map[string]int{}
	for _, t := range slices.SortedStableFunc(slices.Values(tasks), func(a, b *task) int { return a.precedence() - b.precedence() }) {
		name := strings.ToLower(t.stem(0))
		t.rank = count[name]
		count[name]++
	}
}

func (t *task) precedence() int {
	switch {
	case isVideoName(t.input):
		return 0
	case input.HasSoundName(t.input):
		return 2
	default:
		return 1
	}
}

// owner says whose outputs bear a name. The greater, the better an input's claim to it.
type owner uint8

const (
	anotherInput owner = iota
	nobody
	thisInputBeforeAMove
	thisInput
)

func ownerOf(stem string, in ledger.Input) owner {
	found := nobody
	for _, format := range convert.Formats {
		entry, _ := ledger.Look(stem + "." + string(format)) // a fault is reported when the file is wanted
		switch {
		case entry.Origin() == "":
		case in.Made(entry):
			found = thisInput
		case in.MadeElsewhere(entry):
			found = max(found, thisInputBeforeAMove)
		case entry.State != ledger.Absent:
			return anotherInput
		}
	}
	return found
}

// chooseStem returns the name that an input had before, or else the first that is free.
func (p *Plan) chooseStem(t *task, in ledger.Input) string {
	best, claim := "", anotherInput
	// Looking past the first free name finds an input's own where a namesake's has been removed.
	for n, free := 0, 0; free < 2 && claim != thisInput; n++ {
		stem := t.stem(n)
		owner := ownerOf(stem, in)
		if p.takenByInput(stem, t) || owner == nobody && n < t.rank {
			continue
		}
		if owner == nobody {
			free++
		}
		if owner > claim {
			best, claim = stem, owner
		}
	}
	return best
}

// takenByInput reports whether an output of this name would be another task's input.
func (p *Plan) takenByInput(stem string, t *task) bool {
	own := ledger.Inputs{}
	own.Add(t.input)
	for _, format := range p.options.Formats {
		path := stem + "." + string(format)
		if p.inputs.Protect(path) != nil && own.Protect(path) == nil {
			return true
		}
	}
	return false
}

// targets returns a task's outputs, and the name to lock while making them.
func (p *Plan) targets(t *task, in ledger.Input) (stem string, targets []target) {
	chosen, isChosen := p.fixed[p.options.Formats[0]]
	stem = withoutExtension(chosen)
	if !isChosen {
		stem = p.chooseStem(t, in)
	}
	for _, format := range p.options.Formats {
		path, isFixed := p.fixed[format]
		if !isFixed {
			path = stem + "." + string(format)
		}
		targets = append(targets, target{format, path})
	}
	return stem, targets
}

// claim locks a task's outputs. While it waits, another process may take the name.
func (p *Plan) claim(ctx context.Context, t *task, in ledger.Input) (_ []target, unlock func(), warnings []string, _ error) {
	for {
		stem, targets := p.targets(t, in)
		if path := targets[0].path; path == Stdout || isDevice(path) {
			return targets, func() {}, nil, nil
		}
		unlock, warnings, err := ledger.Lock(ctx, stem)
		if err != nil {
			return nil, nil, nil, err
		}
		if again, _ := p.targets(t, in); again == stem {
			return targets, unlock, warnings, nil
		}
		unlock()
	}
}
