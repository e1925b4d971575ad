package batch

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"
	"sync/atomic"

	"vid2score/calibrate"
	"vid2score/internal/app/convert"
	"vid2score/internal/app/input"
	"vid2score/internal/app/ledger"
	"vid2score/internal/file/sidecar"
)

// profilePath returns where an input's profile goes, given the value of -o.
func profilePath(source, output string) string {
	if IsFolder(output) || strings.HasSuffix(output, "/") {
		return sidecar.Profile(filepath.Join(output, filepath.Base(source)))
	}
	return cmp.Or(output, sidecar.Profile(source))
}

// ProfileToSave returns where the calibration page saves. That may be the
// profile that it opens on, but no other file of the user's.
func ProfileToSave(job *convert.Job, options Options) (string, error) {
	path := profilePath(job.Input, options.Output)
	inputs := ledger.Inputs{}
	inputs.Add(job.Input)
	return path, inputs.Check(path, options.Force || filepath.Clean(path) == filepath.Clean(job.Settings.Profile))
}

// Load reads a job's notes for review, under the same watch as a conversion.
func Load(ctx context.Context, job *convert.Job, options Options, progress func(share float64)) (*input.Music, error) {
	var returned atomic.Bool
	defer returned.Store(true)
	return watch(ctx, options.Stall, func(ctx context.Context, alive func(convert.Progress)) (*input.Music, error) {
		return job.Load(ctx, false, func(share float64) {
			alive(convert.Progress{})
			if !returned.Load() {
				progress(share)
			}
		})
	})
}

// Calibrate detects a job's keyboard and writes its profile and preview, under
// the same protection as scores. It returns the paths written.
func Calibrate(ctx context.Context, job *convert.Job, options Options) (calibrate.Profile, []string, error) {
	paths := []string{profilePath(job.Input, options.Output)}
	if options.Preview != "" {
		paths = append(paths, options.Preview)
	}
	inputs := ledger.Inputs{}
	inputs.Add(job.Input)
	for _, path := range paths {
		if err := inputs.Check(path, options.Force); err != nil && path != Stdout {
			return calibrate.Profile{}, nil, err
		}
	}
	found, err := watch(ctx, options.Stall, func(ctx context.Context, _ func(convert.Progress)) (convert.Calibration, error) {
		return job.Detect(ctx, options.Preview != "")
	})
	contents := [][]byte{found.JSON, found.Preview}
	for i := 0; err == nil && i < len(paths); i++ {
		err = save(ctx, paths[i], contents[i], options)
	}
	return found.Profile, paths, err
}
