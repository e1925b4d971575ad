package track

import (
	"fmt"
	"os"

	"vid2score/internal/file/safefile"
)

const (
	blockFrames = 256 // six seconds
	blockBytes  = blockFrames * Bins
	// heldBlocks is the blocks in memory: three minutes, in 6 MB. A shorter track needs no file.
	heldBlocks = 32
)

var silence [Bins]Level

// spool holds frames, with block n in slot n%heldBlocks while it is in memory.
type spool struct {
	frames int
	slots  [heldBlocks]slot
	file   *os.File
	err    error
}

type slot struct {
	block   int
	levels  []Level
	unsaved bool
}

// extend adds a frame, and returns it to be filled.
func (s *spool) extend() []Level {
	slot := s.slotFor(s.frames / blockFrames)
	frame := slot.levels[s.frames%blockFrames*Bins:][:Bins]
	slot.unsaved = true
	s.frames++
	return frame
}

// Frame returns the level of each bin, which is silence outside the track. It
// stays valid until a frame over a minute away is asked for.
func (s *spool) Frame(n int) *[Bins]Level {
	if n < 0 || n >= s.frames {
		return &silence
	}
	return (*[Bins]Level)(s.slotFor(n / blockFrames).levels[n%blockFrames*Bins:])
}

func (s *spool) slotFor(block int) *slot {
	slot := &s.slots[block%heldBlocks]
	switch {
	case slot.levels == nil:
		slot.levels = make([]Level, blockBytes)
	case slot.block != block && s.err == nil:
		if err := s.swap(slot, block); err != nil {
			s.err = fmt.Errorf("long sound needs a temporary file, and %s gives none (%w); set TMPDIR", os.TempDir(), safefile.Cause(err))
		}
	}
	slot.block = block
	return slot
}

func (s *spool) swap(slot *slot, block int) (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "vid2score-sound-"); err != nil {
			return err
		}
		// With no name, it is gone however the process ends.
		if err := os.Remove(s.file.Name()); err != nil {
			return err
		}
	}
	if slot.unsaved {
		_, err = s.file.WriteAt(slot.levels, int64(slot.block)*blockBytes)
		slot.unsaved = false
	}
	if err == nil && block*blockFrames < s.frames {
		_, err = s.file.ReadAt(slot.levels, int64(block)*blockBytes)
	}
	return err
}

// Err returns why frames could not be kept or read back. If it is not nil, those that Frame gave are worthless.
func (s *spool) Err() error { return s.err }

// Close frees the temporary file.
func (s *spool) Close() {
	if s.file != nil {
		_ = s.file.Close() // nothing in it is wanted
	}
}
