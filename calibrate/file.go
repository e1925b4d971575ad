package calibrate

import (
	"encoding/json"
	"fmt"
	"io"

	"vid2score/internal/limits"
	"vid2score/internal/textfile"
)

// ProfileVersion is the version of the profile format that WriteProfile writes.
const ProfileVersion = 1

// ReadProfile reads and validates a profile in JSON.
func ReadProfile(r io.Reader) (Profile, error) {
	var p Profile
	if err := textfile.DecodeJSON(r, &p, ProfileVersion, limits.SettingsBytes); err != nil {
		return Profile{}, err
	}
	if err := p.Validate(); err != nil {
		return Profile{}, fmt.Errorf("%w (correct the profile, or make a new one with vid2score calibrate)", err)
	}
	return p, nil
}

// WriteProfile writes a profile as JSON. It refuses one that ReadProfile would.
func WriteProfile(w io.Writer, p Profile) error {
	if err := p.Validate(); err != nil {
		return err
	}
	p.Version = ProfileVersion
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(p)
}
