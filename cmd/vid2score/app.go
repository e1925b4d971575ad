package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"
)

const convertHelp = `Each INPUT is a video, a sound file, a MIDI file, saved .json notes, a .salzella
program, a folder of them, or the address of a video, which yt-dlp downloads
into the current folder.
The keyboard, hands, tempo, metre and key are found by themselves; flags
override them, and may stand before or after the inputs.

Examples:
  vid2score tutorial.mp4                        writes tutorial.musicxml
  vid2score tutorial.mp4 -o tutorial.pdf        a page to print
  vid2score waltz.mid --time 3/4 --key Em       when a guess is wrong
  vid2score tutorial.mp4 --start 1:05 --end 3:20 --roll roll.png
  vid2score ~/lessons -o ~/scores --format musicxml,pdf
  vid2score tutorial.mp4 --backing rock -o band.mid
  vid2score review tutorial.mp4                 listen, correct and practise
  vid2score open ~/lessons                      all of it in your browser

The exit code is 0 when all is converted, 1 when a file failed, 2 for wrong usage.`

const calibrateHelp = `Shows in your browser where the keyboard and the notes were found, and lets
you adjust them. Save writes a profile beside the video, which the next
conversion uses. INPUT is a video or a still image.

Examples:
  vid2score calibrate tutorial.mp4
  vid2score calibrate tutorial.mp4 --auto -o channel.json --preview keys.png
  vid2score other.mp4 --profile channel.json`

const reviewHelp = `Shows the score beside the video in your browser, plays it, and lets you
correct it and practise. Corrections are saved beside the input. They apply to
later conversions, and to the scores that are there already unless you have
edited those. INPUT is any one file or address that can be converted. A
.salzella program opens in an editor, beside its score.

Examples:
  vid2score review tutorial.mp4
  vid2score review waltz.mid --no-open --port 8080`

const completionHelp = `Examples:
  source <(vid2score completion bash)      in ~/.bashrc
  source <(vid2score completion zsh)       in ~/.zshrc, after compinit
  vid2score completion fish | source       in ~/.config/fish/config.fish`

// helpTemplate lists flags in the order of their groups' importance, where the library's sorts the groups.
const helpTemplate = `{{.HelpName}} - {{.Usage}}

Usage: {{.UsageText}}
{{with .Description}}
{{.}}
{{end}}{{with .VisibleCommands}}
Commands:
{{range .}}  {{.Name}}	{{.Usage}}
{{end}}{{end}}{{$group := ""}}{{range .VisibleFlags}}{{if ne .Category $group}}{{$group = .Category}}
{{$group}}:
{{end}}  {{.}}
{{end}}`

func newApp() *cli.App {
	cli.AppHelpTemplate, cli.CommandHelpTemplate, cli.SubcommandHelpTemplate = helpTemplate, helpTemplate, helpTemplate
	cli.HelpFlag = helpFlag
	app := &cli.App{
		Name:        "vid2score",
		HelpName:    "vid2score",
		Usage:       "sheet music from falling-note piano tutorials, recordings and MIDI files",
		UsageText:   "vid2score INPUT... [flags]",
		Description: convertHelp,
		Flags:       slices.Concat(outputFlags, musicFlags, pageFlags, bandFlags, videoFlags, batchFlags, messageFlags, []cli.Flag{versionFlag}),
		Action:      convertInputs,
		Commands:    commands(),

		HideHelpCommand: true,
		OnUsageError:    asUsageError,
		ExitErrHandler:  func(*cli.Context, error) {}, // main chooses the exit code
	}
	for _, command := range app.Commands {
		command.HideHelpCommand, command.OnUsageError = true, asUsageError
	}
	return app
}

func commands() []*cli.Command {
	return []*cli.Command{{
		Name:        "open",
		Usage:       "show a folder's lessons in a browser, and add more",
		UsageText:   "vid2score open [FOLDER] [flags]",
		Description: openHelp,
		Flags:       slices.Concat(musicFlags, pageFlags, browserFlags, []cli.Flag{untilIdleFlag}),
		Action:      openLibrary,
	}, {
		Name:        "calibrate",
		Usage:       "check or fix where the keyboard and the notes are",
		UsageText:   "vid2score calibrate INPUT [flags]",
		Description: calibrateHelp,
		Flags:       slices.Concat(calibrateFlags, videoFlags, browserFlags, messageFlags),
		Action:      calibrateInput,
	}, {
		Name:        "review",
		Usage:       "check, correct and practise the score in a browser",
		UsageText:   "vid2score review INPUT [flags]",
		Description: reviewHelp,
		Flags:       slices.Concat(musicFlags, pageFlags, bandFlags, videoFlags, scoresFlags, browserFlags, messageFlags),
		Action:      reviewInput,
	}, {
		Name:      "doctor",
		Usage:     "report on OpenCV, codecs and LilyPond",
		UsageText: "vid2score doctor",
		Action:    examineSystem,
	}, {
		Name:        "completion",
		Usage:       "print a script that completes commands and flags",
		UsageText:   "vid2score completion bash|zsh|fish",
		Description: completionHelp,
		Action:      printCompletion,
	}, {
		Name:      "licences",
		Aliases:   []string{"licenses"},
		Usage:     "print the licences of the libraries and fonts that are built in",
		UsageText: "vid2score licences",
		Action:    printLicences,
	}}
}

func asUsageError(_ *cli.Context, err error, _ bool) error {
	return usageError{fmt.Errorf("%w; see vid2score --help", err)}
}
