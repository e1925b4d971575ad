package convert

import (
	"context"

	"vid2score/internal/app/input"
)

// Render is the part of Run that follows Load, for notes that were read earlier.
func (j *Job) Render(ctx context.Context, music *input.Music, formats []Format) (_ Result, err error) {
	defer catch(&err)
	return j.render(ctx, music, formats)
}
