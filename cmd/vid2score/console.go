package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"
)

// console prints results on standard output and the rest on standard error.
type console struct {
	results, notices io.Writer
	quiet, verbose   bool
	reviewFlags      string // to follow a suggested review command
}

// newConsole moves results aside where standard output carries a file.
func newConsole(c *cli.Context, stdoutTaken bool) console {
	if c.Bool("quiet") {
		return console{results: io.Discard, notices: io.Discard, quiet: true}
	}
	made := console{results: os.Stdout, notices: os.Stderr, verbose: c.Bool("verbose"), reviewFlags: reviewFlags(c)}
	if stdoutTaken {
		made.results = os.Stderr
	}
	return made
}

func (c console) say(format string, values ...any) {
	fmt.Fprintln(c.results, printable(fmt.Sprintf(format, values...)))
}

func (c console) warn(warnings ...string) {
	for _, warning := range warnings {
		fmt.Fprintln(c.notices, "Warning:", printable(warning))
	}
}

// complain prints an error, which nothing silences.
func complain(message string) { fmt.Fprintln(os.Stderr, "vid2score:", printable(message)) }

// printable keeps a name or title on its line, and from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// count writes "1 bar" or "2 bars".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
