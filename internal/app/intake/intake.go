// Package intake takes new lessons into a folder, from an upload or from an
// address. A lesson appears whole or not at all, and never in place of a file.
package intake

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/input"
	"vid2score/internal/app/ledger"
	"vid2score/internal/file/safefile"
	"vid2score/internal/file/sidecar"
)

const (
	// MostBytes is the largest lesson that is taken in. An hour of 4K video has about half as many.
	MostBytes = 8 << 30
	// longestName leaves room, in 255 bytes, for a number and the suffix of a file beside it.
	longestName = 200
	// stagePrefix starts the name of a hidden folder that holds a lesson until it is whole.
	stagePrefix = ".vid2score-incoming-"
	// abandonedAfter is the age at which such a folder is taken for that of a killed process.
	abandonedAfter = 48 * time.Hour
)

// ErrTooLarge refuses a lesson of more than MostBytes.
var ErrTooLarge = fmt.Errorf("it is larger than the limit of %d GB; copy it into the folder yourself", MostBytes>>30)

// Add saves content in a folder, under its name or the nearest that is free,
// and returns the path. A file that is there already is not saved twice.
func Add(folder, name string, content io.Reader) (string, error) {
	stage, err := newStage(folder)
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(stage)
	staged := filepath.Join(stage, plainName(name))
	if err := receive(staged, content, MostBytes); err != nil {
		return "", err
	}
	return place(staged, folder)
}

func receive(path string, content io.Reader, most int64) error {
	return safefile.Write(path, func(w io.Writer) error {
		written, err := io.Copy(w, io.LimitReader(content, most+1))
		if written > most {
			return ErrTooLarge
		}
		return err
	})
}

func newStage(folder string) (string, error) {
	entries, _ := os.ReadDir(folder) // making the stage meets any error again
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), stagePrefix) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.RemoveAll(filepath.Join(folder, entry.Name())) // a later lesson tries again
		}
	}
	stage, err := os.MkdirTemp(folder, stagePrefix)
	return stage, ledger.CannotWrite("in the folder "+folder, err)
}

// plainName makes of any text a visible name with no folder in it.
func plainName(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, name[strings.LastIndexAny(name, `/\`)+1:])
	extension := filepath.Ext(name)
	if len(extension) > longestName/2 {
		extension = ""
	}
	stem := strings.TrimLeft(strings.TrimSuffix(name, extension), ". ")
	stem = strings.ToValidUTF8(stem[:min(len(stem), longestName-len(extension))], "")
	if stem == "" {
		stem = "Lesson"
	}
	return stem + extension
}

// place moves a whole lesson, and the description of its download if it has one, into a folder.
func place(staged, folder string) (string, error) {
	if _, err := input.KindOf(staged); err != nil {
		return "", err
	}
	if !batch.IsInput(staged) {
		return "", errors.New("it is not named like a video, a sound file, a MIDI file or saved notes; check that it is the right file")
	}
	extension := filepath.Ext(staged)
	stem := filepath.Join(folder, strings.TrimSuffix(filepath.Base(staged), extension))
	for n := 1; ; n++ {
		path := stem + extension
		if n > 1 {
			path = fmt.Sprintf("%s (%d)%s", stem, n, extension)
		}
		if sameContent(staged, path) && batch.IsInput(path) {
			return path, nil
		}
		if spokenFor(path) {
			continue
		}
		err := moveToNew(staged, path)
		if errors.Is(err, fs.ErrExist) {
			continue
		}
		if info := sidecar.Info(staged); err == nil && sidecar.Exists(info) {
			err = moveToNew(info, sidecar.Info(path))
		}
		return path, ledger.CannotWrite(path, err)
	}
}

// spokenFor reports whether a lesson of this name would take up what was saved for another.
func spokenFor(path string) bool {
	beside := []string{sidecar.Corrections(path), sidecar.Profile(path), sidecar.Settings(path), sidecar.Info(path)}
	return ledger.Recorded(path) || slices.ContainsFunc(beside, sidecar.Exists)
}

// moveToNew claims the name first, since a rename replaces in silence and not every drive has hard links.
func moveToNew(from, to string) error {
	claim, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if err = errors.Join(claim.Close(), os.Rename(from, to)); err != nil {
		_ = os.Remove(to) // it is our own, and empty
	}
	return err
}

func sameContent(a, b string) bool {
	infoA, errA := os.Lstat(a)
	infoB, errB := os.Lstat(b)
	if errors.Join(errA, errB) != nil || !infoB.Mode().IsRegular() || infoA.Size() != infoB.Size() {
		return false
	}
	sumA, errA := safefile.Read(a, hash)
	sumB, errB := safefile.Read(b, hash)
	return errors.Join(errA, errB) == nil && sumA == sumB
}

func hash(r io.Reader) (string, error) {
	sum := sha256.New()
	_, err := io.Copy(sum, r)
	return string(sum.Sum(nil)), err
}
