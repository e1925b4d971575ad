package lilypond

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"vid2score/internal/file/child"
	"vid2score/score"
)

// ErrNotInstalled says how to get LilyPond.
var ErrNotInstalled = errors.New("a PDF needs LilyPond, which is not on PATH; " +
	`install it with "sudo apt install lilypond", "brew install lilypond" or from lilypond.org`)

// pipeGrace is how long to wait for the output of a killed program's children.
const pipeGrace = 2 * time.Second

var (
	versionNumber = regexp.MustCompile(`\d+(\.\d+)+`)
	missingGlyph  = regexp.MustCompile(`no glyph for (?:character )?(U\+[0-9A-F]+)`)
)

// Engrave writes a score as a PDF with the lilypond program on PATH, and warns
// the user if text was left off the page. Ending ctx ends the program.
func Engrave(ctx context.Context, w io.Writer, s *score.Score) (warnings []string, err error) {
	var source bytes.Buffer
	if err := Write(&source, s); err != nil {
		return nil, err
	}
	pdf, log, err := compile(ctx, source.Bytes())
	if err != nil {
		return nil, err
	}
	if match := missingGlyph.FindStringSubmatch(log); match != nil {
		warnings = append(warnings, "the PDF leaves out characters of the title or composer that no installed font has, such as "+
			match[1]+`; install a font for them ("sudo apt install fonts-noto") or change --title`)
	}
	_, err = w.Write(pdf)
	return warnings, err
}

// Version returns the version of the lilypond program on PATH, such as "2.24.1".
func Version(ctx context.Context) (string, error) {
	output, err := run(ctx, "", "--version")
	if err != nil {
		return "", err
	}
	version := versionNumber.FindString(output)
	if version == "" {
		return "", errors.New("lilypond --version names no version; install LilyPond again")
	}
	return version, nil
}

// compile returns the PDF of a source, and LilyPond's warnings.
func compile(ctx context.Context, source []byte) (pdf []byte, log string, err error) {
	folder, err := os.MkdirTemp("", "vid2score-lilypond-")
	if err != nil {
		return nil, "", fmt.Errorf("no temporary folder for LilyPond: %w; set TMPDIR to one that is writable", err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	if err := os.WriteFile(filepath.Join(folder, "score.ly"), source, 0o600); err != nil {
		return nil, "", err
	}
	// Point-and-click would put the temporary path on every note.
	log, err = run(ctx, folder, "--pdf", "--loglevel=WARN", "-dno-point-and-click", "score.ly")
	if err != nil {
		return nil, "", err
	}
	if pdf, err = os.ReadFile(filepath.Join(folder, "score.pdf")); err != nil {
		return nil, "", failure(log, errors.New("it made no PDF"))
	}
	return pdf, log, nil
}

// run returns all that lilypond printed.
func run(ctx context.Context, folder string, args ...string) (string, error) {
	program, err := exec.LookPath("lilypond")
	if err != nil {
		return "", ErrNotInstalled
	}
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.WaitDelay = folder, pipeGrace
	// One locale keeps the messages in English and the text in UTF-8.
	cmd.Env = append(os.Environ(), "LC_ALL=C.UTF-8", "LANGUAGE=en")
	if folder != "" {
		cmd.Env = append(cmd.Env, "TMPDIR="+folder)
	}
	var printed strings.Builder
	cmd.Stdout, cmd.Stderr = &printed, &printed
	if err = child.Start(cmd); err == nil {
		err = cmd.Wait()
	}
	output := printed.String()
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if err != nil {
		return "", failure(output, err)
	}
	return output, nil
}

// failure words LilyPond's first error, or else the given cause, as one line.
func failure(output string, cause error) error {
	for line := range strings.Lines(output) {
		if _, message, found := strings.Cut(line, "error: "); found && !strings.Contains(line, "programming error") {
			cause = errors.New(strings.TrimSpace(message))
			break
		}
	}
	return fmt.Errorf("LilyPond failed: %w; use --format ly and run lilypond on that file to see more", cause)
}
