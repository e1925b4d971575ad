package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/settings"
)

// reviewFlags returns this run's flags as review needs them, to show the same
// score and to find its files. Each word has a space before it.
func reviewFlags(c *cli.Context) string {
	var words strings.Builder
	for _, name := range settings.Names() {
		if !c.IsSet(name) {
			continue
		}
		_, isToggle := flagNamed(c.App.Flags, name).(*cli.BoolFlag)
		switch value := c.String(name); {
		case isToggle && value == "true":
			words.WriteString(" --" + name)
		case isToggle || value == "" || strings.HasPrefix(value, "-"):
			words.WriteString(" --" + name + "=" + quoted(value))
		default:
			words.WriteString(" --" + name + " " + shellWord(value))
		}
	}
	if output := outputPath(c, "output"); output != "" && output != batch.Stdout {
		words.WriteString(" -o " + shellWord(output))
		if c.IsSet("format") {
			words.WriteString(" --format " + shellWord(c.String("format")))
		}
	}
	return words.String()
}

// quoted is shellWord for text that is no path, and so may start with a dash.
func quoted(text string) string { return strings.Replace(shellWord("x"+text), "x", "", 1) }
