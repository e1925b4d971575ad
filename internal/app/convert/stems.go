package convert

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"vid2score/internal/app/input"
	"vid2score/internal/file/safefile"
	"vid2score/internal/sound"
)

// Stems are the sound files of a folder that a separator wrote.
type Stems struct {
	Files  map[string]string // the pitched ones, by their names among sound.StemNames
	Unused []string
}

// FindStems lists a folder's stems. Its error names the folder.
func FindStems(folder string) (Stems, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return Stems{}, fmt.Errorf("%s: %w; give the folder that holds vocals.wav, bass.wav and the like", folder, safefile.Cause(err))
	}
	stems := Stems{Files: map[string]string{}}
	for _, entry := range entries {
		switch name := strings.ToLower(strings.TrimSuffix(entry.Name(), filepath.Ext(entry.Name()))); {
		case !input.HasSoundName(entry.Name()) || strings.HasPrefix(name, "."):
		case slices.Contains(sound.StemNames(), name) && stems.Files[name] == "":
			stems.Files[name] = filepath.Join(folder, entry.Name())
		default:
			stems.Unused = append(stems.Unused, entry.Name())
		}
	}
	if len(stems.Files) == 0 {
		return stems, fmt.Errorf("%s holds no pitched stem (%s); give the song's own folder that Demucs or Spleeter wrote", folder, strings.Join(sound.StemNames(), ", "))
	}
	return stems, nil
}

// First returns the file of the top part.
func (s Stems) First() string {
	names := sound.StemNames()
	return s.Files[names[slices.IndexFunc(names, func(name string) bool { return s.Files[name] != "" })]]
}

// recipe is what a score depends on in the stems.
func (s Stems) recipe() (recipe []any) {
	for _, name := range sound.StemNames() {
		if info, err := os.Stat(s.Files[name]); err == nil {
			recipe = append(recipe, info.Name(), info.Size(), info.ModTime().UnixNano())
		}
	}
	return recipe
}

func (j *Job) hearStems(ctx context.Context, progress func(float64)) (*input.Music, error) {
	sources := map[string]sound.Source{}
	for name, path := range j.stems.Files {
		sources[name] = sound.Source{Path: path, Start: j.Settings.Start, End: j.Settings.End}
	}
	p, empty, err := sound.HearStems(ctx, sources, progress)
	if err != nil {
		return nil, err
	}
	if len(p.Notes) == 0 {
		return nil, errors.New("no notes are heard in any of the stems; check that they are the right files, and any --start and --end")
	}
	music := &input.Music{Performance: p, Sound: &input.Heard{Alone: true, Stems: true}}
	if len(empty) > 0 {
		music.Warnings = append(music.Warnings, "no notes are heard in the stems: "+list(empty...))
	}
	if len(j.stems.Unused) > 0 {
		music.Warnings = append(music.Warnings, fmt.Sprintf("left out %s: only one file of each pitched stem is heard", list(j.stems.Unused...)))
	}
	return music, nil
}
