package settings

import (
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"vid2score/calibrate"
	"vid2score/internal/file/limits"
	"vid2score/internal/file/safefile"
	"vid2score/internal/file/sidecar"
	"vid2score/internal/file/textfile"
)

// fileVersion is the newest version of a settings file.
const fileVersion = 1

// Saved is what the files beside an input, and in the folders above it, say.
type Saved struct {
	Settings
	Files []string // the settings files that were read, outermost first
}

// For gathers the saved settings of an input. The nearest file wins, and in
// one place a settings file wins over a profile that is merely there.
func For(input string) (Saved, error) {
	var saved Saved
	for _, folder := range foldersAbove(input) {
		if err := saved.add(sidecar.FolderProfile(folder), sidecar.FolderSettings(folder)); err != nil {
			return Saved{}, err
		}
	}
	err := saved.add(sidecar.Profile(input), sidecar.Settings(input))
	return saved, err
}

func (s *Saved) add(profile, path string) error {
	if sidecar.Exists(profile) {
		// A calibration says more of the picture than settings from further out do.
		s.Profile, s.Keys, s.Region = profile, calibrate.Keys{}, nil
	}
	if !sidecar.Exists(path) {
		return nil
	}
	values, err := readFile(path)
	if err == nil {
		s.Settings, err = values.Over(s.Settings)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	s.Files = append(s.Files, path)
	return nil
}

// foldersAbove lists the folders that hold a file, from the root down, in the
// file's own spelling as far as that reaches. Going to the root gives a file
// the same settings whether it is converted alone or with its library.
func foldersAbove(file string) []string {
	folder := filepath.Dir(file)
	folders := []string{folder}
	for {
		if base := filepath.Base(folder); base == "." || base == ".." {
			folder, _ = filepath.Abs(folder) // with no working folder, "" ends the climb
		}
		if folder == "" || folder == filepath.Dir(folder) {
			slices.Reverse(folders)
			return folders
		}
		folder = filepath.Dir(folder)
		folders = append(folders, folder)
	}
}

func readFile(path string) (Values, error) {
	fields, err := safefile.Read(path, func(r io.Reader) (fields map[string]any, _ error) {
		err := textfile.DecodeJSON(r, &fields, fileVersion, limits.SettingsBytes)
		return fields, err
	})
	if err != nil {
		return nil, err
	}
	values := Values{}
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		name := strings.ReplaceAll(plain(field), "_", "-")
		if name == "version" {
			continue
		}
		if setters[name] == nil {
			return nil, fmt.Errorf("unknown field %q; the settings are %s", field, strings.Join(Names(), ", "))
		}
		switch value := fields[field].(type) {
		case nil:
		case string, float64, bool:
			values[name] = fmt.Sprint(value)
		default:
			return nil, fmt.Errorf("%s: give it as on the command line, in quotes", field)
		}
	}
	for _, name := range []string{"profile", "stems"} {
		if given := values[name]; given != "" && plain(given) != auto && !filepath.IsAbs(given) {
			values[name] = filepath.Join(filepath.Dir(path), given)
		}
	}
	return values, nil
}
