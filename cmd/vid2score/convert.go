package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/convert"
	"vid2score/internal/app/intake"
)

func convertInputs(c *cli.Context) error {
	if c.Bool("version") {
		_, err := fmt.Println(c.App.Name, buildVersion())
		return err
	}
	plan, options, err := planFrom(c)
	if err != nil {
		return err
	}
	if err := convert.CheckTools(plan.Formats()); err != nil {
		return err
	}
	if err := plan.CheckReport(c.Context); err != nil {
		return err
	}
	console := newConsole(c, options.Output == batch.Stdout || options.Report == batch.Stdout)
	progress := console.newProgress(plan.Size(), !plan.Single)
	report := plan.Run(c.Context, progress)
	progress.clear()
	if plan.Single {
		console.printSingle(report.Files[0])
	} else {
		console.printBatch(report)
	}
	if err := plan.WriteReport(report); err != nil {
		return err
	}
	switch {
	case len(report.Files) == 0:
		return errors.New("found no videos, MIDI files or saved notes in " + strings.Join(options.Inputs, ", ") + "; --sound-files takes sound files too")
	case report.Counts[batch.Failed]+report.Counts[batch.Interrupted] > 0:
		return errReported
	default:
		return nil
	}
}

func planFrom(c *cli.Context) (*batch.Plan, batch.Options, error) {
	options, err := batchOptions(c)
	if err == nil {
		err = checkInputs(options.Inputs)
	}
	if err == nil {
		err = fetchInputs(c, options.Inputs, newConsole(c, options.Output == batch.Stdout || options.Report == batch.Stdout))
	}
	if err != nil {
		return nil, options, err
	}
	plan, err := batch.NewPlan(options)
	if err != nil {
		return nil, options, usageError{err}
	}
	if format := plan.Formats()[0]; options.Output == batch.Stdout && format.Binary() && isTerminal(os.Stdout) {
		return nil, options, usagef("-o - would print the bytes of a .%s file on your terminal; redirect it with >, or give -o a file", format)
	}
	return plan, options, nil
}

func checkInputs(inputs []string) error {
	if len(inputs) == 0 {
		return usagef("give a video, a sound file, a MIDI file or a folder to convert; see vid2score --help")
	}
	for _, input := range inputs {
		if _, err := os.Lstat(input); err == nil || intake.IsAddress(input) {
			continue
		}
		switch {
		case input == "":
			return usagef("an input's name is empty; check the quoting of the command")
		case input == "-":
			return usagef("standard input cannot be read; save it as a file first")
		case strings.Contains(input, "://"):
			return usagef("%s: only local files and http or https addresses are opened; download the video first", input)
		}
	}
	return nil
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
