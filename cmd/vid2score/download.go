package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"vid2score/internal/app/intake"
)

// fetchInputs downloads the inputs that are addresses into the current folder, and puts the files in their place.
func fetchInputs(c *cli.Context, inputs []string, console console) error {
	for i, address := range inputs {
		if _, err := os.Lstat(address); err == nil || !intake.IsAddress(address) {
			continue
		}
		progress := console.newProgress(1, false)
		progress.doing("Downloading", "Finishing the download")
		path, err := intake.Download(c.Context, address, ".", progress.Progress)
		progress.clear()
		if err != nil {
			return fmt.Errorf("%s: %w", address, err)
		}
		inputs[i] = filepath.Clean(path)
		console.say("The video is in %s", inputs[i])
	}
	return nil
}
