package main

import (
	"fmt"
	"math"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"

	"vid2score/internal/app/batch"
)

const (
	progressSteps = 10_000
	// predictAfter is how much of a run it takes to say how long the rest will be.
	predictAfter = 3 * time.Second
	redrawEvery  = 100 * time.Millisecond
)

// progress draws one bar for all the inputs, on a terminal only, and names failures in a batch as they happen.
type progress struct {
	console
	bar             *progressbar.ProgressBar // nil where none is drawn
	finished, files int
	batch           bool
	started         time.Time
	share           float64
	// measured is the work of which share is known, and unmeasured what follows it.
	measured, unmeasured string
	stopSpinner          func() // nil until there is one
}

func (c console) newProgress(files int, isBatch bool) *progress {
	p := &progress{console: c, files: files, batch: isBatch, started: time.Now()}
	p.doing("Reading", "Writing the score")
	if !c.quiet && isTerminal(os.Stderr) {
		p.bar = progressbar.NewOptions(progressSteps,
			progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionSetDescription(p.label()),
			progressbar.OptionFullWidth(),
			progressbar.OptionSetPredictTime(false), // label says it in words
			progressbar.OptionSetRenderBlankState(true),
			progressbar.OptionThrottle(redrawEvery),
		)
	}
	return p
}

func (p *progress) doing(measured, unmeasured string) {
	p.measured, p.unmeasured = measured, unmeasured
	if p.bar != nil {
		p.bar.Describe(p.label())
	}
}

func (p *progress) label() string {
	label := p.measured
	switch {
	case p.batch && p.share >= 1:
		return p.tally() + ", writing the last scores"
	case p.batch:
		label = p.tally()
	case p.share >= 1:
		return p.unmeasured
	}
	if elapsed := time.Since(p.started); elapsed >= predictAfter && p.share > 0 {
		label += ", " + timeLeft(elapsed.Seconds()*(1-p.share)/p.share)
	}
	return label
}

func (p *progress) tally() string { return fmt.Sprintf("%d of %s", p.finished, count(p.files, "file")) }

func timeLeft(seconds float64) string {
	switch minutes := int(math.Round(seconds / 60)); {
	case minutes >= 60:
		return fmt.Sprintf("%d h %d min left", minutes/60, minutes%60)
	case minutes >= 2:
		return fmt.Sprintf("%d min left", minutes)
	default:
		return fmt.Sprintf("%.0f s left", math.Ceil(seconds))
	}
}

// Progress gives way to a spinner at the end, since LilyPond does not say how far it has come.
func (p *progress) Progress(share float64) {
	p.share = share
	switch {
	case p.bar == nil:
	case share >= 1:
		p.clear()
		p.bar, p.stopSpinner = nil, spin(p.label())
	default:
		_ = p.bar.Set(int(share * progressSteps))
		p.bar.Describe(p.label())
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
		fmt.Fprintf(p.notices, "%s: %s %s\n", p.tally(), result.Status, printable(result.Input))
	}
	if p.bar != nil {
		p.bar.Describe(p.label())
	}
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
	if p.stopSpinner != nil {
		p.stopSpinner()
	}
}

// spin shows that work goes on. The library's own spinner cannot be stopped without a trace.
func spin(label string) (stop func()) {
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		const frames = `|/-\`
		for frame := 0; ; frame++ {
			fmt.Fprintf(os.Stderr, "\r%s %c", label, frames[frame%len(frames)])
			select {
			case <-time.After(redrawEvery):
			case <-stopping:
				fmt.Fprintf(os.Stderr, "\r%*s\r", len(label)+2, "")
				return
			}
		}
	}()
	return sync.OnceFunc(func() { close(stopping); <-stopped })
}
