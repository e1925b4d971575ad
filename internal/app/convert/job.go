// Package convert takes one input through the stages: it gathers the settings,
// reads the notes, applies corrections, notates and renders. It writes no
// files, and its errors leave it to the caller to name the input.
package convert

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"vid2score/calibrate"
	"vid2score/internal/app/corrections"
	"vid2score/internal/app/input"
	"vid2score/internal/app/settings"
	"vid2score/internal/file/safefile"
	"vid2score/internal/file/sidecar"
)

// Job is an input with everything that steers its conversion.
type Job struct {
	Input    string
	Settings settings.Settings  // the flags over the saved settings
	Profile  *calibrate.Profile // nil where the keyboard is to be detected

	kind          input.Kind
	soundFile     string
	stems         Stems
	flags         settings.Values
	settingsFiles []string
	corrections   corrections.Corrections
	download      settings.Download
	warnings      []string
}

// Prepare checks that an input can be opened, and reads the files beside it.
func Prepare(path string, flags settings.Values) (*Job, error) {
	kind, err := input.KindOf(path)
	if err != nil {
		return nil, err
	}
	saved, err := settings.For(path)
	if err != nil {
		return nil, err
	}
	job := &Job{Input: path, kind: kind, flags: flags, settingsFiles: saved.Files}
	if job.Settings, err = flags.Over(saved.Settings); err != nil {
		return nil, fmt.Errorf("the flags do not fit its saved settings: %w", err)
	}
	if beside := sidecar.Corrections(path); sidecar.Exists(beside) {
		if job.corrections, err = corrections.Load(beside); err != nil {
			return nil, err
		}
	}
	if job.download, err = settings.ReadDownload(path); err != nil {
		job.warn("the download's title is not used: %v", err)
	}
	if _, given := flags["seed"]; given && !job.IsProgram() && job.Settings.Vary == nil {
		job.warn("--seed is for programs and --vary, and has no effect here")
	}
	switch {
	case job.Settings.Stems != "":
		job.kind = input.Sound // the input only names the score
		if job.stems, err = FindStems(job.Settings.Stems); err != nil {
			return nil, err
		}
	case job.IsSound():
		job.soundFile = path
	case job.IsVideo() && !job.Settings.NoSound:
		job.soundFile = input.SoundOf(path)
	}
	if !job.HasPicture() {
		job.dropVideoSettings()
		return job, nil
	}
	return job, job.loadProfile()
}

// IsVideo reports whether the notes are to be read from a video.
func (j *Job) IsVideo() bool { return j.kind == input.Video }

// IsProgram reports whether the notes are to be made by a Salzella program.
func (j *Job) IsProgram() bool { return j.kind == input.Program }

func (j *Job) warn(format string, values ...any) {
	j.warnings = append(j.warnings, fmt.Sprintf(format, values...))
}

func (j *Job) dropVideoSettings() {
	j.Settings.Keys, j.Settings.Profile, j.Settings.Region, j.Settings.NoSound = calibrate.Keys{}, "", nil, false
	for _, name := range []string{"keys", "profile", "region", "no-sound"} {
		if _, given := j.flags[name]; given {
			j.warn("--%s is for videos, and has no effect on this file", name)
		}
	}
}

func (j *Job) loadProfile() error {
	path := j.Settings.Profile
	if path == "" {
		return nil
	}
	profile, err := ReadProfile(path)
	if err != nil {
		return err
	}
	// A channel's videos share their looks, but not their lengths.
	if (profile.Start != 0 || profile.End != 0) && sidecar.Is(path) && !sameFile(path, sidecar.Profile(j.Input)) {
		profile.Start, profile.End = 0, 0
		j.warn("the start and end marked in %s are another video's, so they are not used; give this one's with --start and --end", path)
	}
	j.Profile = &profile
	return nil
}

// ReadProfile reads a profile. Its error names the file.
func ReadProfile(path string) (calibrate.Profile, error) {
	profile, err := safefile.Read(path, calibrate.ReadProfile)
	if err != nil {
		return profile, fmt.Errorf("%s: %w", path, err)
	}
	return profile, nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errors.Join(errA, errB) == nil && os.SameFile(infoA, infoB)
}

// Fingerprint changes when anything but the input's content would change the
// score. It follows meaning, so "Em" and "e minor" give the same one.
func (j *Job) Fingerprint() (string, error) {
	effective := j.Settings
	effective.Profile = "" // its content counts, not its path
	// Being a flag matters in itself where it overrides corrections, or blanks a title.
	var overriding []string
	for _, name := range settings.Names() {
		if text, given := j.flags[name]; given && (!j.corrections.Empty() || strings.TrimSpace(text) == "") {
			overriding = append(overriding, name)
		}
	}
	text, err := json.Marshal(append([]any{effective, overriding, j.Profile, j.corrections, j.download, j.title("")}, append(j.soundRecipe(), j.stems.recipe()...)...))
	return fmt.Sprintf("%x", sha256.Sum256(text)), err
}

// title chooses among the titles that an input may have; own is the one inside it.
func (j *Job) title(own string) string {
	if j.stems.Files != nil && j.Input == j.stems.First() {
		folder, _ := filepath.Abs(j.Settings.Stems) // it has just been listed
		own = filepath.Base(folder)
	}
	return cmp.Or(j.Settings.Title, j.download.Title, own, settings.TitleOf(j.Input))
}
