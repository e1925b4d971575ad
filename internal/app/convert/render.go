package convert

import (
	"context"

	"vid2score/internal/app/input"
)

// HoldsNotes reports whether the notes are in the file, and need be neither seen nor heard.
func (j *Job) HoldsNotes() bool { return j.kind.HoldsNotes() }

// Render is the part of Run that follows Load, for notes that were read earlier.
func (j *Job) Render(ctx context.Context, music *input.Music, formats []Format) (_ Result, err error) {
	defer catch(&err)
	return j.render(ctx, music, formats)
}
