package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/convert"
	"vid2score/internal/app/input"
	"vid2score/score"
)

// mostRunsNamed keeps the list of doubtful bars to a line.
const mostRunsNamed = 10

func (c console) printSingle(result batch.Result) {
	if result.Status == batch.Failed {
		complain(result.Input + ": " + result.Error)
	}
	if result.Summary == nil {
		return
	}
	c.printSummary(result.Input, *result.Summary)
	if result.Renamed {
		c.say("Another input's score has the plain name, so this one's name is longer")
	}
	for _, path := range result.Outputs {
		switch {
		case path == batch.Stdout:
		case slices.Contains(result.Written, path):
			c.say("Wrote %s", path)
		case slices.Contains(result.Edited, path):
			c.say("Skipped: %s is already done, and has your edits (--force replaces it)", path)
		default:
			c.say("Skipped: %s is up to date (--force makes it again)", path)
		}
	}
}

func (c console) printSummary(path string, s convert.Summary) {
	for _, used := range steering(s) {
		c.say("Using %s", used)
	}
	if c.verbose && s.Keyboard != "" {
		c.say("Keyboard: %s", s.Keyboard)
	}
	hands := "two hands"
	if len(s.Parts) > 0 {
		hands = "for " + strings.Join(s.Parts, ", ")
	} else if s.Hands == 1 {
		hands = "one hand"
	}
	c.say("%s: %s in %s, %s", cmp.Or(s.Title, path), count(s.Notes, "note"), count(s.Bars, "bar"), hands)
	c.say("Key %s, metre %s, tempo %s quarter notes a minute", keys(s), s.Metre, tempo(s))
	if s.RunnerUp != "" {
		c.say("%s fitted almost as well; to try it, add --time %[1]s", s.RunnerUp)
	}
	if s.OtherTempo > 0 {
		values := "doubled"
		if s.OtherTempo < s.Tempo {
			values = "halved"
		}
		c.say("It could also be written at %.0f, in %s values; to try it, add --bpm %.0[1]f", s.OtherTempo, values)
	}
	for _, line := range s.Lines() {
		c.say("%s", line)
	}
	if s.Lights != nil {
		c.say("%s", keyLights(*s.Lights))
	}
	for _, line := range s.SoundLines(c.verbose) {
		c.say("%s", line)
	}
	if len(s.Doubts) > 0 {
		c.say("Worth a second look: %s (vid2score review %s%s)", doubtfulBars(s.Doubts), shellWord(path), c.reviewFlags)
	}
	if c.verbose {
		for _, doubt := range s.Doubts {
			c.say("  bar %d: %s", doubt.Bar, doubt.Why)
		}
	}
	c.warn(s.Warnings...)
}

// steering lists what shaped a conversion that the command line may not show.
func steering(s convert.Summary) (used []string) {
	for _, path := range s.Settings {
		used = append(used, "the settings in "+path)
	}
	if s.Profile != "" {
		used = append(used, "the profile "+s.Profile)
	}
	if s.Sound != nil && s.Sound.File != "" {
		used = append(used, "the sound in "+s.Sound.File)
	}
	if s.Corrections != "" {
		used = append(used, "your corrections in "+s.Corrections)
	}
	switch {
	case s.End != 0:
		used = append(used, fmt.Sprintf("only the part from %s to %s", score.ClockTime(s.Start), score.ClockTime(s.End)))
	case s.Start != 0:
		used = append(used, fmt.Sprintf("only the part from %s on", score.ClockTime(s.Start)))
	}
	return used
}

// keyLights rounds down, so that 100% means every note.
func keyLights(lights input.Lights) string {
	if lights.Only {
		return "The video has no falling notes, so the notes were read from its key lights"
	}
	const roundingError = 1e-9
	return fmt.Sprintf("The notes agree %d%% with the key lights", int(100*lights.Agreement+roundingError))
}

func keys(s convert.Summary) string {
	if len(s.LaterKeys) == 0 {
		return s.Key
	}
	const mostNamed = 4
	later := strings.Join(s.LaterKeys[:min(len(s.LaterKeys), mostNamed)], ", ")
	if more := len(s.LaterKeys) - mostNamed; more > 0 {
		later += fmt.Sprintf(" and %d more", more)
	}
	return fmt.Sprintf("%s (then %s)", s.Key, later)
}

func tempo(s convert.Summary) string { return fmt.Sprint(math.Round(s.Tempo*10) / 10) }

// doubtfulBars writes "bars 3, 7-9", cut short where there are many.
func doubtfulBars(doubts []convert.Doubt) string {
	if len(doubts) == 1 {
		return fmt.Sprintf("bar %d", doubts[0].Bar)
	}
	var runs []string
	for first := 0; first < len(doubts); {
		if len(runs) == mostRunsNamed {
			return fmt.Sprintf("bars %s and %d more", strings.Join(runs, ", "), len(doubts)-first)
		}
		last := first
		for last+1 < len(doubts) && doubts[last+1].Bar == doubts[last].Bar+1 {
			last++
		}
		run := strconv.Itoa(doubts[first].Bar)
		if last > first {
			run += "-" + strconv.Itoa(doubts[last].Bar)
		}
		runs, first = append(runs, run), last+1
	}
	return "bars " + strings.Join(runs, ", ")
}

// shellWord quotes a path, where it needs that, for a command that the user may copy.
func shellWord(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	if !strings.ContainsAny(path, " \t\n!\"#$&'()*;<>?[\\]^`{|}~") {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
