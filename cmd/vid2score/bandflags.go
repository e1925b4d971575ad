package main

import (
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/convert"
)

var bandFlags = []cli.Flag{
	toggle("Band", "give each instrument its own staff (default for programs and stems)", "parts"),
	text("Band", "take only the parts in `LIST`, by number or name, such as 1,bass", "tracks"),
	file("Band", "hear the parts in `FOLDER`, as Demucs or Spleeter wrote them", "stems"),
	text("Band", "add drums, bass and chords in a `STYLE`: rock, ballad, jazz or waltz", "backing"),
	text("Band", "write a new piece on the same harmony: `AMOUNT` 0.1 is close, 1 is free", "vary"),
	text("Band", "pick variation `N` of a program, or of --vary (default: 0)", "seed"),
}

// takeStems lets --stems stand in for an input. The score is then named after the folder, and lies beside it.
func takeStems(o *batch.Options) error {
	folder, given := o.Flags["stems"]
	if !given || folder == "" {
		return nil
	}
	stems, err := convert.FindStems(folder)
	switch {
	case err != nil:
		return usagef("--stems %w", err)
	case len(o.Inputs) > 1 || len(o.Inputs) == 1 && batch.IsFolder(o.Inputs[0]):
		return usagef("--stems holds one song; give that song's file as the only input, or no input")
	case len(o.Inputs) == 1:
		return nil
	}
	whole, err := filepath.Abs(folder)
	o.Inputs = []string{stems.First()}
	if name := filepath.Base(whole); o.Output == "" || batch.IsFolder(o.Output) || strings.HasSuffix(o.Output, "/") {
		if o.Output == "" {
			o.Output = filepath.Join(folder, "..")
		}
		o.Output = filepath.Join(o.Output, name+"."+string(append(o.Formats, convert.Formats[0])[0]))
	}
	return err
}
