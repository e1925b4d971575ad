package lesson

import (
	"crypto/sha256"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"vid2score/internal/app/convert"
	"vid2score/internal/app/input"
	"vid2score/internal/file/limits"
	"vid2score/internal/file/safefile"
)

// label opens a file of kept notes, so that a library can be listed without decoding them.
// The file is only a cache: one that is missing, damaged or another build's costs a new reading.
type label struct {
	Stamp   string
	Summary convert.Summary
}

func (l *Lesson) shelfPath() string {
	name := sha256.Sum256([]byte(filepath.Base(l.Input)))
	return filepath.Join(filepath.Dir(l.Input), ".vid2score", fmt.Sprintf("%x.notes", name[:12]))
}

func (l *Lesson) shelve(open *Open, summary convert.Summary) {
	music := open.Music
	if music.Picture != nil {
		music.Picture = &input.Picture{Profile: music.Picture.Profile, Lights: music.Picture.Lights}
	}
	_ = os.Mkdir(filepath.Dir(l.shelfPath()), 0o777)            // it is mostly there
	_ = safefile.Write(l.shelfPath(), func(w io.Writer) error { // a folder that cannot be written has no cache
		encoder := gob.NewEncoder(w)
		return errors.Join(encoder.Encode(label{open.stamp, summary}), encoder.Encode(music))
	})
}

// unshelve decodes the label, and the music if there is a place for it.
func (l *Lesson) unshelve(music *input.Music) (label, error) {
	return safefile.Read(l.shelfPath(), func(r io.Reader) (found label, _ error) {
		decoder := gob.NewDecoder(io.LimitReader(r, limits.JSONBytes))
		err := decoder.Decode(&found)
		if err == nil && music != nil {
			err = decoder.Decode(music)
		}
		return found, err
	})
}

func (l *Lesson) shelvedMusic(stamp string) *input.Music {
	var music input.Music
	if found, err := l.unshelve(&music); err != nil || found.Stamp != stamp {
		return nil
	}
	return &music
}
