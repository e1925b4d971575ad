package batch

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"

	"vid2score/internal/app/convert"
	"vid2score/internal/app/ledger"
)

// attempt is one try at a task.
type attempt struct {
	*Plan
	task   *task
	input  ledger.Input
	recipe string
	result Result
}

func (p *Plan) try(ctx context.Context, t *task, progress func(share float64)) Result {
	a := attempt{Plan: p, task: t, result: Result{Input: t.input}}
	err := a.run(ctx, progress)
	switch {
	case err == nil && len(a.result.Written) == 0:
		a.result.Status = Skipped
	case err == nil:
		a.result.Status = Converted
	case ctx.Err() != nil:
		return Result{Input: t.input, Status: Interrupted}
	default:
		return Result{Input: t.input, Status: Failed, Error: err.Error(), Outputs: a.result.Written}
	}
	return a.result
}

func (a *attempt) run(ctx context.Context, progress func(float64)) error {
	if err := a.examine(); err != nil {
		return err
	}
	// What is done needs no lock, and so no right to write.
	_, targets := a.targets(a.task, a.input)
	if pending, err := a.pending(targets); err == nil && len(pending) == 0 {
		return nil
	}
	targets, unlock, lockWarnings, err := a.claim(ctx, a.task, a.input)
	if err != nil {
		return err
	}
	defer unlock()
	pending, err := a.pending(targets)
	if err != nil || len(pending) == 0 {
		return err
	}
	converted, err := a.convert(ctx, pending, progress)
	if err != nil {
		return err
	}
	if err := a.store(ctx, pending, converted); err != nil {
		return err
	}
	// They are about this run, so they stay out of the stored summary.
	a.result.Warnings = append(a.result.Warnings, lockWarnings...)
	return nil
}

// examine works out the recipe: all that the outputs depend on.
func (a *attempt) examine() error {
	if a.task.err != nil {
		return a.task.err
	}
	job, err := convert.Prepare(a.task.input, a.options.Flags)
	if err != nil {
		return err
	}
	fingerprint, err := job.Fingerprint()
	if err != nil {
		return err
	}
	if a.input, err = ledger.Examine(a.task.input); err != nil {
		return err
	}
	a.recipe = fmt.Sprintf("%x", sha256.Sum256(fmt.Appendln(nil, a.input.Sample, a.input.Modified.UnixNano(), fingerprint)))
	// Notes that we saved stand in for their video, so that trying another
	// metre on them replaces its score and does not start a second one.
	if a.Single && !job.IsVideo() && !job.IsSound() && ledger.Recorded(a.task.input) {
		if entry, err := ledger.Look(a.task.input); err == nil && entry.Origin() != "" {
			a.input.Path, a.input.Sample = entry.Origin(), entry.Source.Sample
		}
	}
	return nil
}

// pending returns the outputs that are still to be made, and notes the others in the result.
func (a *attempt) pending(targets []target) (pending []target, _ error) {
	renamed := a.fixed[targets[0].format] == "" && withoutExtension(targets[0].path) != a.task.stem(0)
	a.result = Result{Input: a.task.input, Renamed: renamed}
	for _, t := range targets {
		a.result.Outputs = append(a.result.Outputs, t.path)
		done, err := a.isDone(t.path)
		if err != nil {
			return nil, err
		}
		if !done {
			pending = append(pending, t)
		}
	}
	for _, picture := range pictures {
		if path, wanted := a.fixed[picture]; wanted {
			if err := a.inputs.Check(path, a.options.Force); err != nil {
				return nil, err
			}
			a.result.Outputs = append(a.result.Outputs, path)
			pending = append(pending, target{picture, path})
		}
	}
	return pending, nil
}

var pictures = []convert.Format{convert.Roll, convert.Preview}

// isDone returns an error for an output that is to be made but may not be replaced.
func (a *attempt) isDone(path string) (bool, error) {
	if path == Stdout {
		return false, nil
	}
	if err := a.inputs.Protect(path); err != nil {
		return false, err
	}
	entry, err := ledger.Look(path)
	if err != nil || a.options.Force {
		return false, err
	}
	// A new build is a reason to redo our own file, but none to bother someone who has edited theirs.
	current := entry.State == ledger.Intact && entry.Build == a.options.Build || entry.State == ledger.Edited
	var summary convert.Summary
	if !current || entry.Recipe != a.recipe || json.Unmarshal(entry.Summary, &summary) != nil {
		return false, entry.Protect()
	}
	a.result.Summary = &summary
	if entry.State == ledger.Edited {
		a.result.Edited = append(a.result.Edited, path)
	}
	return true, nil
}

func (a *attempt) convert(ctx context.Context, pending []target, progress func(float64)) (convert.Result, error) {
	request := convert.Request{Input: a.task.input, Flags: a.options.Flags}
	for _, t := range pending {
		request.Formats = append(request.Formats, t.format)
	}
	run := inChild
	if a.Single {
		run = convert.Run
	}
	return watch(ctx, a.options.Stall, func(ctx context.Context, alive func(convert.Progress)) (convert.Result, error) {
		return run(ctx, request, func(p convert.Progress) {
			alive(p)
			progress(p.Share)
		})
	})
}

func (a *attempt) store(ctx context.Context, pending []target, converted convert.Result) error {
	summary, err := json.Marshal(converted.Summary)
	if err != nil {
		return err
	}
	a.result.Summary = &converted.Summary
	for _, t := range pending {
		content := converted.Files[t.format]
		if t.path == Stdout || slices.Contains(pictures, t.format) {
			err = save(ctx, t.path, content, a.options)
		} else {
			record := ledger.Record{Source: a.input.SourceFor(t.path), Recipe: a.recipe, Build: a.options.Build, Summary: summary}
			err = ledger.Write(t.path, content, record, a.options.Force)
		}
		if err != nil {
			return err
		}
		a.result.Written = append(a.result.Written, t.path)
	}
	return nil
}
