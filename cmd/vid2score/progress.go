package main

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"

	"vid2score/internal/batch"
)

const (
	progressSteps = 10_000
	redrawEvery   = 100 * time.Millisecond
)

// progress draws one bar for all the inputs, on a terminal only, and names failures in a batch as they happen.
type progress struct {
	console
	bar             *progressbar.ProgressBar // nil where none is drawn
	finished, files int
	batch           bool
}

func (c console) newProgress(files int, isBatch bool) *progress {
	p := &progress{console: c, files: files, batch: isBatch}
	if !c.quiet && isTerminal(os.Stderr) {
		p.bar = progressbar.NewOptions(progressSteps,
			progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionSetDescription(p.label()),
			progressbar.OptionFullWidth(),
			progressbar.OptionSetPredictTime(true),
			progressbar.OptionSetRenderBlankState(true),
			progressbar.OptionThrottle(redrawEvery),
		)
	}
	return p
}

func (p *progress) label() string {
	if p.batch {
		return fmt.Sprintf("%d of %s", p.finished, count(p.files, "file"))
	}
	return "Reading"
}

// Progress stops short of the end, at which the library would stop drawing.
func (p *progress) Progress(share float64) {
	if p.bar != nil {
		_ = p.bar.Set(min(int(share*progressSteps), progressSteps-1))
	}
}

// Finished gives a log something to show while a batch runs.
func (p *progress) Finished(result batch.Result) {
	p.finished++
	if !p.batch || result.Status == batch.Interrupted {
		return
	}
	switch {
	case result.Status == batch.Failed:
		p.clear()
		complain(result.Input + ": " + result.Error)
	case p.verbose:
		p.clear()
		fmt.Fprintf(p.notices, "%s: %s %s\n", p.label(), result.Status, printable(result.Input))
	}
	if p.bar != nil {
		p.bar.Describe(p.label())
	}
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
