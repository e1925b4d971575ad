package main

import (
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/convert"
	"vid2score/internal/app/web"
	"vid2score/internal/app/web/lesson"
	"vid2score/internal/app/web/workbench"
)

func calibrateInput(c *cli.Context) error {
	options, err := batchOptions(c)
	if err != nil {
		return err
	}
	if err := checkCalibrateFlags(c, options); err != nil {
		return err
	}
	if c.Bool("auto") {
		options.Flags["profile"] = "auto" // a damaged profile must not stand in the way of a new one
	}
	return withJob(c, options, func(job *convert.Job, browser web.Options) error {
		if !job.HasPicture() {
			return convert.ErrNoPicture
		}
		if c.Bool("auto") {
			return detectKeyboard(c, job, options)
		}
		saveTo, err := batch.ProfileToSave(job, options)
		if err != nil {
			return err
		}
		options.Output, options.Force = "", false // those were the profile's
		return web.Calibrate(c.Context, web.CalibrateJob{
			Input: job.Input, SaveTo: saveTo, Profile: job.Profile, Keys: job.Settings.Keys, Options: options,
		}, browser)
	})
}

func checkCalibrateFlags(c *cli.Context, options batch.Options) error {
	switch auto := c.Bool("auto"); {
	case auto && c.IsSet("profile"):
		return usagef("--auto detects afresh, so it takes no --profile; leave one of them out")
	case !auto && (options.Preview != "" || options.Output == batch.Stdout):
		return usagef("--preview and -o - go with --auto; add it")
	case !auto && (c.IsSet("region") || c.IsSet("start") || c.IsSet("end")):
		return usagef("--region, --start and --end go with --auto; in the browser, set them on the page")
	case options.Preview == "":
		return nil
	}
	if err := batch.CheckPicturePath(convert.Preview, options.Preview); err != nil {
		return usageError{err}
	}
	return nil
}

func detectKeyboard(c *cli.Context, job *convert.Job, options batch.Options) error {
	profile, written, err := batch.Calibrate(c.Context, job, options)
	if err != nil {
		return err
	}
	console := newConsole(c, options.Output == batch.Stdout)
	console.say("Keyboard %s, %s, with its top at row %d of %d", convert.KeyRange(profile),
		count(profile.HighestKey-profile.LowestKey+1, "key"), profile.KeyboardTop, profile.Height)
	if profile.OctaveGuessed {
		console.warn("the picture does not show which octave this is; if it is wrong, give the keyboard's ends with --keys")
	}
	for _, path := range written {
		if path != batch.Stdout {
			console.say("Wrote %s", path)
		}
	}
	return nil
}

var scoresFlags = []cli.Flag{
	file("Output", "the `PATH` that a conversion was given, so that its scores follow your corrections", "output", "o"),
	text("Output", "the `LIST` of formats that it was given", "format"),
}

func reviewInput(c *cli.Context) error {
	options, err := batchOptions(c)
	if err != nil {
		return err
	}
	return withJob(c, options, func(job *convert.Job, browser web.Options) error {
		if err := web.CanReview(); err != nil {
			return err
		}
		if job.IsProgram() {
			return web.Workbench(c.Context, &workbench.Bench{Path: job.Input, Flags: options.Flags}, browser)
		}
		if _, err := batch.NewPlan(options); err != nil {
			return usageError{err}
		}
		progress := newConsole(c, false).newProgress(1, false)
		reading, err := batch.Load(c.Context, job, options, progress.Progress)
		progress.clear()
		if err != nil {
			return err
		}
		return web.Review(c.Context, web.ReviewJob{Input: job.Input, Notes: lesson.NotesOf(job, reading), Options: options}, browser)
	})
}

func browserOptions(c *cli.Context) (web.Options, error) {
	port, err := number(c, "port", 0, 0, highestPort)
	// Even --quiet prints the address: there is no other way to the page.
	return web.Options{Port: port, NoOpen: c.Bool("no-open"), Out: os.Stdout}, err
}

// withJob runs a command on its one input, and names the input in any error.
func withJob(c *cli.Context, options batch.Options, run func(*convert.Job, web.Options) error) error {
	if len(options.Inputs) != 1 {
		return usagef("%s takes one input; see vid2score %[1]s --help", c.Command.Name)
	}
	if err := checkInputs(options.Inputs); err != nil {
		return err
	}
	browser, err := browserOptions(c)
	if err == nil {
		err = fetchInputs(c, options.Inputs, newConsole(c, options.Output == batch.Stdout))
	}
	if err != nil {
		return err
	}
	job, err := convert.Prepare(options.Inputs[0], options.Flags)
	if err == nil {
		err = run(job, browser)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", options.Inputs[0], err)
	}
	return nil
}
