package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"vid2score/internal/app/web"
	"vid2score/internal/file/safefile"
)

const openHelp = `Shows the lessons in FOLDER in your browser. Drop in a video, paste its
address or record your piano, then practise from the score, correct it and
print it. FOLDER is the current one; from your home folder it is vid2score
in your music folder. Flags for the music hold for every lesson.

Examples:
  vid2score open
  vid2score open ~/lessons --names letters`

var untilIdleFlag = toggle("Browser", "stop half an hour after the last page is closed", "until-idle")

func openLibrary(c *cli.Context) error {
	options, err := batchOptions(c)
	if err != nil {
		return err
	}
	browser, err := browserOptions(c)
	if err != nil {
		return err
	}
	folder, err := libraryFolder(c)
	if err != nil {
		return err
	}
	if err := web.Library(c.Context, web.LibraryJob{Folder: folder, Options: options, UntilIdle: c.Bool("until-idle")}, browser); err != nil {
		return fmt.Errorf("%s: %w", folder, err)
	}
	return nil
}

func libraryFolder(c *cli.Context) (string, error) {
	if c.NArg() > 1 {
		return "", usagef("open takes one folder; see vid2score open --help")
	}
	folder, err := filepath.Abs(c.Args().First())
	if err != nil {
		return "", err
	}
	// A desktop starts programs in one of these two, and neither is a library.
	if home, err := os.UserHomeDir(); err == nil && c.NArg() == 0 && (sameFolder(folder, home) || folder == "/") {
		folder = filepath.Join(musicFolder(c, home), "vid2score")
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return "", fmt.Errorf("%s: %w; give another folder", folder, safefile.Cause(err))
		}
	}
	switch info, err := os.Stat(folder); {
	case err != nil:
		return "", fmt.Errorf("%s: %w", folder, safefile.Cause(err))
	case !info.IsDir():
		return "", usagef("%s is a file; give its folder, or use vid2score review %s", c.Args().First(), shellWord(c.Args().First()))
	}
	return folder, nil
}

// musicFolder asks the desktop, since the folder's name is in the user's language.
func musicFolder(c *cli.Context, home string) string {
	answer, err := exec.CommandContext(c.Context, "xdg-user-dir", "MUSIC").Output()
	if folder := strings.TrimSpace(string(answer)); err == nil && filepath.IsAbs(folder) && !sameFolder(folder, home) {
		return folder
	}
	return filepath.Join(home, "Music")
}

func sameFolder(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
