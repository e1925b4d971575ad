package main

import "github.com/urfave/cli/v2"

var pageFlags = []cli.Flag{
	text("Page", "move the music by `N` semitones, or to a key such as C", "transpose"),
	toggle("Page", "write the melody over an easy left hand", "simplify"),
	text("Page", "write only the left or the right `HAND`", "hand"),
	text("Page", "name the notes, in the `STYLE` letters or solfege", "names"),
	toggle("Page", "add fingering", "fingering"),
	toggle("Page", "write every bar out, with no repeat signs", "no-repeats"),
	text("Page", "`SIZE` of paper: a4 or letter (default: from the locale)", "paper"),
	text("Page", "height of a staff in `POINTS`, from 12 to 36 (default: 19)", "staff-size"),
}
