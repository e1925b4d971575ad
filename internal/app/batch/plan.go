// Package batch turns the inputs of one command into files: it finds them,
// names their outputs, skips what is done and converts the rest.
//
// One input is converted in this process, since loading OpenCV a second time
// would cost as much as a short clip. Several get a child process each, so that
// a crash costs one file. A child only converts; all writing happens here.
package batch

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"vid2score/internal/app/convert"
	"vid2score/internal/app/ledger"
	"vid2score/internal/app/settings"
)

// Stdout is the path that stands for standard output.
const Stdout = "-"

// Options are the command line of a conversion.
type Options struct {
	Inputs  []string
	Output  string           // a file, a folder, Stdout, or "" for beside each input
	Formats []convert.Format // empty for that of Output, or else the default
	Flags   settings.Values

	Roll, Preview, Report string // paths, or ""

	SoundFiles bool // take those in folders too

	Force bool
	Jobs  int
	Stall time.Duration // how long a conversion may show no sign of life
	// Build names this program. Scores from another build are made again.
	Build  string
	Stdout io.Writer
}

// Plan is the work of one command.
type Plan struct {
	// Single is set where the command names one file.
	Single bool

	options Options
	found   finds
	inputs  ledger.Inputs
	// fixed holds the outputs whose paths the user chose.
	fixed map[convert.Format]string
}

// NewPlan finds the inputs. An error means that the options do not fit together.
func NewPlan(options Options) (*Plan, error) {
	p := &Plan{options: options, fixed: map[convert.Format]string{}}
	p.Single = len(options.Inputs) == 1 && !IsFolder(options.Inputs[0])
	if err := p.settleOutput(); err != nil {
		return nil, err
	}
	if err := p.settlePictures(); err != nil {
		return nil, err
	}
	p.found = find(options.Inputs, p.options.Output, options.SoundFiles)
	rankNamesakes(p.found.tasks)
	p.inputs = ledger.Inputs{}
	p.inputs.Add(options.Flags["profile"])
	for _, task := range p.found.tasks {
		p.inputs.Add(task.input)
	}
	return p, p.checkDistinct()
}

// Formats returns the formats that every input is written in.
func (p *Plan) Formats() []convert.Format { return p.options.Formats }

// Size returns the number of inputs.
func (p *Plan) Size() int { return len(p.found.tasks) }

// settleOutput decides whether Output is a file or a folder. A file moves to
// p.fixed, so that afterwards Output is a folder or "".
func (p *Plan) settleOutput() error {
	o := &p.options
	named, unknown := convert.ParseFormat(filepath.Ext(o.Output))
	stream := o.Output == Stdout || isDevice(o.Output)
	folder := !stream && (IsFolder(o.Output) || strings.HasSuffix(o.Output, "/") || filepath.Ext(o.Output) == "")
	switch {
	case folder || !p.Single && !stream && unknown != nil:
		if len(o.Formats) == 0 {
			o.Formats = convert.Formats[:1]
		}
		return nil
	case !p.Single:
		return fmt.Errorf("-o %s holds one score, but there are several inputs or a folder; give -o a folder", o.Output)
	case unknown == nil:
		return p.fixByExtension(named)
	case len(o.Formats) == 0 && stream:
		o.Formats = convert.Formats[:1]
	case len(o.Formats) == 0:
		return fmt.Errorf("-o %s: %w, or end a folder's name with /", o.Output, unknown)
	case len(o.Formats) > 1:
		return fmt.Errorf("-o %s holds one format; give --format just one, or give -o a folder", o.Output)
	}
	p.fixed[o.Formats[0]], o.Output = o.Output, ""
	return nil
}

func (p *Plan) fixByExtension(named convert.Format) error {
	o := &p.options
	if len(o.Formats) == 0 {
		o.Formats = []convert.Format{named}
	}
	if !slices.Contains(o.Formats, named) {
		return fmt.Errorf("-o %s asks for %s, but --format for %s; change one of them", o.Output, named, o.Formats[0])
	}
	for _, format := range o.Formats {
		p.fixed[format] = withoutExtension(o.Output) + "." + string(format)
	}
	p.fixed[named], o.Output = o.Output, ""
	return nil
}

func (p *Plan) settlePictures() error {
	for _, picture := range []target{{convert.Roll, p.options.Roll}, {convert.Preview, p.options.Preview}} {
		if picture.path == "" {
			continue
		}
		if !p.Single {
			return fmt.Errorf("--%s draws one video; give just that video", picture.format)
		}
		if err := CheckPicturePath(picture.format, picture.path); err != nil {
			return err
		}
		p.fixed[picture.format] = picture.path
	}
	return nil
}

// CheckPicturePath refuses a name that does not suit a PNG picture. It also
// catches an input that was taken for the flag's value.
func CheckPicturePath(picture convert.Format, path string) error {
	if !strings.EqualFold(filepath.Ext(path), ".png") {
		return fmt.Errorf("--%s %s: the picture is a PNG, so give a name like %[1]s.png", picture, path)
	}
	return nil
}

func (p *Plan) checkDistinct() error {
	seen := map[string]bool{filepath.Clean(p.options.Report): true}
	for _, path := range p.fixed {
		if seen[filepath.Clean(path)] {
			return errors.New("two outputs would both go to " + path + "; give each its own name")
		}
		seen[filepath.Clean(path)] = true
	}
	return nil
}

// IsFolder reports whether a path leads to one.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func isDevice(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

func withoutExtension(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }
