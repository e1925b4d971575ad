package batch

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"vid2score/internal/app/input"
	"vid2score/internal/app/ledger"
	"vid2score/internal/file/safefile"
	"vid2score/internal/file/sidecar"
)

var (
	videoExtensions = strings.Fields(".mp4 .m4v .mov .mkv .webm .avi .ts .m2ts .mts .gif .flv .wmv .mpg .mpeg .ogv .3gp")
	midiExtensions  = strings.Fields(".mid .midi .smf .kar")
	// companions lie among downloads, so a shell's * names them too.
	companions = strings.Fields(`.jpg .jpeg .png .webp .bmp .srt .vtt .ass .ssa .lrc .ttml .json3 .srv3 .description
		.part .ytdl .crdownload .download .musicxml .mxl .pdf .ly`)
)

var errOnlySound = errors.New("it holds only sound, with no video; download it again with its picture, or add --sound-files to take the notes from its sound")

// task is one input and the folder that its outputs go to.
type task struct {
	input, folder string
	bytes         int64
	rank          int   // among the inputs that would take the same name
	err           error // why it cannot even be tried
}

// finds is what the inputs of a command turn out to be.
type finds struct {
	tasks      []*task
	passedOver []string
	warnings   []string

	soundFiles bool // are taken from folders
	seen       map[string]bool
}

func find(inputs []string, output string, soundFiles bool) finds {
	f := finds{soundFiles: soundFiles, seen: map[string]bool{}}
	for _, input := range inputs {
		switch {
		case IsFolder(input):
			mirror := output
			absolute, err := filepath.Abs(input)
			if err == nil && output != "" && len(inputs) > 1 {
				mirror = filepath.Join(output, filepath.Base(absolute)) // as cp -r does
			}
			f.walk(input, mirror, nil)
		case len(inputs) > 1 && isCompanion(input) && isFile(input):
			f.passedOver = append(f.passedOver, input)
		default:
			f.add(input, output, nil)
		}
	}
	return f
}

func (f *finds) add(input, output string, err error) {
	absolute, _ := filepath.Abs(input) // with no working folder, the input fails anyway
	if f.seen[absolute] {
		return
	}
	f.seen[absolute] = true
	t := &task{input: input, folder: cmp.Or(output, filepath.Dir(input)), bytes: 1, err: safefile.Cause(err)}
	if info, err := os.Stat(input); err == nil {
		t.bytes += info.Size()
	}
	f.tasks = append(f.tasks, t)
}

// walk follows links to folders, except those that lead back to one of the
// real paths above, which are the way that it came.
func (f *finds) walk(folder, mirror string, above []string) {
	resolved, err := realPath(folder)
	if err == nil && slices.ContainsFunc(above, func(path string) bool { return holds(resolved, path) }) {
		f.warnings = append(f.warnings, fmt.Sprintf("%s is a symbolic link that leads round in a loop, so it is not followed", folder))
		return
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		f.add(folder, mirror, err)
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case IsFolder(path) && mirror == "":
			f.walk(path, "", append(above, resolved))
		case IsFolder(path):
			f.walk(path, filepath.Join(mirror, entry.Name()), append(above, resolved))
		case !isInput(path) || !f.soundFiles && input.HasSoundName(path):
			f.passedOver = append(f.passedOver, path)
		case !f.soundFiles && isSound(path):
			f.add(path, mirror, errOnlySound)
		default:
			f.add(path, mirror, nil)
		}
	}
}

func realPath(path string) (string, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(absolute)
}

// holds reports whether a folder is path or lies above it.
func holds(folder, path string) bool {
	relative, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(relative)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

func isVideoName(path string) bool { return slices.Contains(videoExtensions, extensionOf(path)) }

func isSound(path string) bool {
	kind, err := input.KindOf(path)
	return err == nil && kind == input.Sound
}

func isCompanion(path string) bool {
	// yt-dlp merges a video's streams into name.temp.mp4 before it renames it.
	return slices.Contains(companions, extensionOf(path)) || sidecar.Is(path) || extensionOf(withoutExtension(path)) == ".temp" ||
		strings.HasPrefix(extensionOf(path), ".part-frag") || input.IsSoundStream(path)
}

// isInput decides on a file that was found in a folder.
func isInput(path string) bool {
	switch extension := extensionOf(path); {
	case isCompanion(path):
		return false
	case isVideoName(path) || input.HasSoundName(path):
		return true
	case slices.Contains(midiExtensions, extension) || extension == ".salzella":
		return !ledger.Recorded(path)
	case extension == ".json":
		saved, err := input.IsSavedNotes(path)
		return (saved || err != nil) && !ledger.Recorded(path)
	default:
		// It may have been meant as a folder, so the user should hear of it.
		_, err := os.Stat(path)
		return errors.Is(err, syscall.ELOOP) || errors.Is(err, syscall.EACCES)
	}
}
