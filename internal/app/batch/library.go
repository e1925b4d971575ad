package batch

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"vid2score/internal/app/convert"
	"vid2score/internal/app/input"
	"vid2score/internal/app/ledger"
)

// IsInput reports whether a file would be converted with the rest of its folder.
func IsInput(path string) bool { return isFile(path) && isInput(path) }

// InputsInside lists the inputs in and under a folder, less any that a link leads out of it to.
func InputsInside(folder string) (inputs []string, _ error) {
	root, err := realPath(folder)
	if err != nil {
		return nil, err
	}
	for _, t := range find([]string{folder}, "", true).tasks {
		if t.input == folder {
			return nil, t.err
		}
		if resolved, err := realPath(t.input); err == nil && t.err == nil && holds(root, resolved) {
			inputs = append(inputs, t.input)
		}
	}
	return inputs, nil
}

// LastSummary describes a score that lies beside its input, if a conversion left one.
func LastSummary(path string) *convert.Summary {
	t := find([]string{path}, "", true).tasks[0]
	for _, format := range convert.Formats {
		entry, _ := ledger.Look(t.stem(0) + "." + string(format)) // one that cannot be read has no summary
		var summary convert.Summary
		if (ledger.Input{Path: path}).Made(entry) && json.Unmarshal(entry.Summary, &summary) == nil {
			return &summary
		}
	}
	return nil
}

// Scores is the outputs of one input, and the means to write them again from
// notes that have been read already. It is of one moment: it does not follow
// later corrections.
type Scores struct {
	// Recipe is that of a score made now.
	Recipe string
	Found  []ledger.Entry

	attempt attempt
	job     *convert.Job
	targets []target
}

// FindScores looks for the scores of the one input in options, where its Output says.
func FindScores(options Options) (*Scores, error) {
	plan, err := NewPlan(options)
	if err != nil {
		return nil, err
	}
	if !plan.Single {
		return nil, errors.New("it is a folder; give one of its files")
	}
	s := &Scores{attempt: attempt{Plan: plan, task: plan.found.tasks[0]}}
	a := &s.attempt
	// The recipe is taken on both sides of the job, in case a correction is saved meanwhile.
	for s.job == nil || s.Recipe != a.recipe {
		s.Recipe = a.recipe
		if s.job, err = convert.Prepare(a.task.input, options.Flags); err == nil {
			err = a.examine()
		}
		if err != nil {
			return nil, err
		}
	}
	stem, _ := plan.targets(a.task, a.input)
	for _, format := range convert.Formats {
		path, isFixed := plan.fixed[format]
		if !isFixed {
			path = stem + "." + string(format)
		}
		if entry, err := ledger.Look(path); err == nil && plan.inputs.Protect(path) == nil {
			s.note(target{format, path}, entry)
		}
	}
	return s, nil
}

func (s *Scores) note(t target, entry ledger.Entry) {
	in := s.attempt.input
	if entry.State == ledger.Absent && t.format == convert.Formats[0] {
		s.targets = append(s.targets, t)
	} else if entry.State != ledger.Absent && (in.Made(entry) || in.MadeElsewhere(entry)) {
		s.targets, s.Found = append(s.targets, t), append(s.Found, entry)
	}
}

// FirstPath returns where the default format goes, or "" if another's file is there.
func (s *Scores) FirstPath() string {
	if len(s.targets) == 0 || s.targets[0].format != convert.Formats[0] {
		return ""
	}
	return s.targets[0].path
}

// Write makes the scores at some paths, which are from Found or FirstPath,
// under the protection of any conversion. With none it only describes the score.
func (s *Scores) Write(ctx context.Context, music *input.Music, paths []string) (convert.Summary, error) {
	pending := slices.DeleteFunc(slices.Clone(s.targets), func(t target) bool { return !slices.Contains(paths, t.path) })
	var formats []convert.Format
	for _, t := range pending {
		formats = append(formats, t.format)
	}
	converted, err := s.job.Render(ctx, music, formats)
	if err != nil || len(pending) == 0 {
		return converted.Summary, err
	}
	_, unlock, _, err := s.attempt.claim(ctx, s.attempt.task, s.attempt.input)
	if err != nil {
		return converted.Summary, err
	}
	defer unlock()
	return converted.Summary, s.attempt.store(ctx, pending, converted)
}
