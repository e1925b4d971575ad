package corrections

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"vid2score/internal/file/limits"
	"vid2score/internal/file/safefile"
	"vid2score/internal/file/textfile"
	"vid2score/score"
)

// newestVersion only adds to version 1, so both are read alike.
const newestVersion = 2

// oldestVersion returns the first format that can hold the corrections, so that
// a folder can be shared with an earlier release for as long as possible.
func (c Corrections) oldestVersion() int {
	if len(c.Bars)+len(c.Page) > 0 || HandNamed(c.Hands) != score.UnknownHand {
		return newestVersion
	}
	return 1
}

// Load reads a corrections file. A file that does not exist holds no corrections.
func Load(path string) (Corrections, error) {
	c, err := load(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return Corrections{}, fmt.Errorf("%s: %w", path, safefile.Cause(err))
	}
	return c, nil
}

func load(path string) (Corrections, error) {
	file, err := os.Open(path)
	if err != nil {
		return Corrections{}, err
	}
	defer file.Close()
	var c Corrections
	if err := textfile.DecodeJSON(file, &c, newestVersion, limits.JSONBytes); err != nil {
		return Corrections{}, err
	}
	return c, c.Validate()
}

// Save replaces a corrections file in one step.
func Save(path string, c Corrections) error {
	c.Version = c.oldestVersion()
	err := safefile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(c)
	})
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
