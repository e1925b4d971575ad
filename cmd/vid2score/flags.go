package main

import (
	"fmt"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/convert"
	"vid2score/internal/app/settings"
)

const (
	highestPort  = 65535
	mostJobs     = 256
	longestStall = 24 * 60 * 60 // seconds
)

// Flags with values are all text, so that each is refused in our own words.
func text(group, usage string, names ...string) cli.Flag {
	return &cli.StringFlag{Category: group, Name: names[0], Aliases: names[1:], Usage: usage}
}

func file(group, usage string, names ...string) cli.Flag {
	return &cli.StringFlag{Category: group, Name: names[0], Aliases: names[1:], Usage: usage, TakesFile: true}
}

func toggle(group, usage string, names ...string) cli.Flag {
	return &cli.BoolFlag{Category: group, Name: names[0], Aliases: names[1:], Usage: usage, DisableDefaultText: true}
}

var (
	forceFlag   = toggle("Output", "redo what is done, and replace files that are not ours or were edited", "force", "f")
	previewFlag = file("Output", "draw the keys and note region that were found in `FILE.png`", "preview")
	helpFlag    = toggle("Messages", "show this help", "help", "h")
	versionFlag = toggle("Messages", "show the version", "version")

	outputFlags = []cli.Flag{
		file("Output", "`PATH` of a file, a folder, or - for standard output (default: beside the input)", "output", "o"),
		text("Output", "`LIST` of musicxml (default), mxl, mid, pdf, ly, json, salzella", "format"),
		file("Output", "draw the notes that were read from the video in `FILE.png`", "roll"),
		previewFlag,
		forceFlag,
	}
	musicFlags = []cli.Flag{
		text("Music", "about `N` quarter notes a minute; the exact tempo is found near it", "bpm"),
		text("Music", "time signature, such as `6/8`", "time"),
		text("Music", "`KEY` such as G, F#m or \"e minor\"", "key"),
		text("Music", "`LENGTH` of the pickup: 1/4 for a quarter note, 3/8, or 0 for none", "pickup"),
		text("Music", "`TEXT` of the title (default: from the file)", "title"),
		text("Music", "`NAME` of the composer", "composer"),
		text("Music", "`WHICH` passes of a lesson to write: best (default for videos), or all", "passes"),
		toggle("Music", "add chord symbols", "chords"),
		toggle("Music", "give each hand the other's notes", "swap-hands"),
		toggle("Music", "ignore a video's sound, which gives dynamics, pedal and octave", "no-sound"),
	}
	videoFlags = []cli.Flag{
		text("Video", "`RANGE` of the keyboard: 88, 76, 61, 49, 37, 25, or its ends such as D4-E6", "keys"),
		text("Video", "where the notes fall, as `L,T,R,B`: the four edges in pixels", "region"),
		text("Video", "read from `TIME`, such as 65 or 1:05", "start"),
		text("Video", "read until `TIME`", "end"),
		file("Video", "use the calibration in `FILE`", "profile"),
	}
	batchFlags = []cli.Flag{
		toggle("Many files", "also convert the sound files in folders, such as MP3s", "sound-files"),
		text("Many files", "convert `N` files at once (default: one a core)", "jobs", "j"),
		file("Many files", "write each file's result as JSON to `FILE`, or - for standard output", "report"),
		text("Many files", fmt.Sprintf("give a file up after `SECONDS` with no progress (default: %g)", batch.DefaultStall.Seconds()), "stall"),
	}
	calibrateFlags = []cli.Flag{
		toggle("Output", "only detect, and write the profile without a browser", "auto"),
		file("Output", "`PATH` of the profile (default: beside the input)", "output", "o"),
		previewFlag,
		forceFlag,
	}
	browserFlags = []cli.Flag{
		toggle("Browser", "print the address, but do not open it", "no-open"),
		text("Browser", "listen on port `N` (default: any that is free)", "port"),
	}
	messageFlags = []cli.Flag{
		toggle("Messages", "print errors only", "quiet", "q"),
		toggle("Messages", "say more: why bars are doubtful, and what was passed over", "verbose", "v"),
	}
)

// settingFlags returns the flags that steer a conversion, once they are known to be good.
func settingFlags(c *cli.Context) (settings.Values, error) {
	values := settings.Values{}
	for _, name := range settings.Names() {
		if c.IsSet(name) {
			values[name] = c.String(name)
		}
	}
	given, err := values.Over(settings.Settings{})
	if err != nil {
		return nil, usagef("--%w", err)
	}
	if given.Profile != "" {
		if _, err := convert.ReadProfile(given.Profile); err != nil {
			return nil, usagef("--profile %w", err)
		}
	}
	return values, nil
}

func batchOptions(c *cli.Context) (batch.Options, error) {
	o := batch.Options{
		Inputs: c.Args().Slice(), Output: outputPath(c, "output"),
		Roll: c.String("roll"), Preview: c.String("preview"), Report: outputPath(c, "report"),
		SoundFiles: c.Bool("sound-files"), Force: c.Bool("force"), Build: buildVersion(), Stdout: c.App.Writer,
	}
	var err error
	if o.Flags, err = settingFlags(c); err != nil {
		return o, err
	}
	if c.IsSet("format") {
		if o.Formats, err = convert.ParseFormats(c.String("format")); err != nil {
			return o, usagef("--format: %w", err)
		}
	}
	if err := takeStems(&o); err != nil {
		return o, err
	}
	if o.Jobs, err = number(c, "jobs", batch.DefaultJobs(), 1, mostJobs); err != nil {
		return o, err
	}
	stall, err := number(c, "stall", int(batch.DefaultStall.Seconds()), 1, longestStall)
	o.Stall = time.Duration(stall) * time.Second
	return o, err
}

// outputPath takes /dev/stdout for -, since a redirection makes it look like a file of the user's.
func outputPath(c *cli.Context, name string) string {
	if c.String(name) == "/dev/stdout" {
		return batch.Stdout
	}
	return c.String(name)
}

func number(c *cli.Context, name string, byDefault, least, most int) (int, error) {
	if !c.IsSet(name) {
		return byDefault, nil
	}
	n, err := strconv.Atoi(c.String(name))
	if err != nil || n < least || n > most {
		return 0, usagef("--%s: %q is not a whole number from %d to %d", name, c.String(name), least, most)
	}
	return n, nil
}
