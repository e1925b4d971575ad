// Package workbench is the model of the page on which a Salzella program is edited and run.
// The page holds the text, and sends it with each request.
package workbench

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"unicode/utf16"

	"vid2score/internal/app/convert"
	"vid2score/internal/app/settings"
	"vid2score/internal/file/safefile"
	"vid2score/internal/gm"
	"vid2score/internal/salzella"
	"vid2score/internal/salzella/examples"
	"vid2score/musicxml"
)

// Bench may be used from several goroutines.
type Bench struct {
	Path  string
	Flags settings.Values

	saving sync.Mutex
}

// Opening is what the page starts from.
type Opening struct {
	Name        string            `json:"name"`
	Text        string            `json:"text"`
	Seed        string            `json:"seed"` // as text, since JavaScript's numbers are too short
	Examples    map[string]string `json:"examples"`
	Blocks      []salzella.Block  `json:"blocks"`
	Instruments []string          `json:"instruments"`
}

// Open reads the program as it is on disk.
func (b *Bench) Open() (Opening, error) {
	job, err := convert.Prepare(b.Path, b.Flags)
	if err != nil {
		return Opening{}, err
	}
	o := Opening{Name: filepath.Base(b.Path), Seed: strconv.FormatUint(job.Settings.Seed, 10), Examples: examples.All(), Blocks: salzella.Blocks()}
	for program := range gm.Programs {
		o.Instruments = append(o.Instruments, gm.Name(program))
	}
	o.Instruments = append(o.Instruments, "Drums")
	o.Text, err = safefile.Read(b.Path, salzella.ReadText)
	return o, err
}

// Request is a program as it stands in the editor.
type Request struct {
	Text string `json:"text"`
	Seed string `json:"seed"`
	// Saved is the text that the page last read or saved. It is not set where the user insists on saving.
	Saved *string `json:"saved"`
}

// Span counts UTF-16 units, as JavaScript does.
type Span struct {
	From int `json:"from"`
	To   int `json:"to"`
}

func (r Request) span(s salzella.Span) Span {
	units := func(text string) int { return len(utf16.Encode([]rune(text))) }
	return Span{units(r.Text[:s.From]), units(r.Text[:s.To])}
}

// Verdict is a program's first problem, or else its tracks.
type Verdict struct {
	Problem string  `json:"problem,omitempty"`
	Where   Span    `json:"where"`
	Tracks  []Track `json:"tracks,omitempty"`
}

// Track is one of a program's, with the place of its four settings in the text.
type Track struct {
	Name       string `json:"name"`
	Instrument int    `json:"instrument"`
	Volume     int    `json:"volume"`
	Mute       bool   `json:"mute"`
	Solo       bool   `json:"solo"`
	Where      Span   `json:"where"`
}

// Check parses a program.
func Check(r Request) (v Verdict, _ error) {
	program, err := salzella.Parse(r.Text)
	if problem, ok := errors.AsType[*salzella.Problem](err); ok {
		return Verdict{Problem: problem.Error(), Where: r.span(problem.Span)}, nil
	} else if err != nil {
		return v, err
	}
	for _, t := range program.Tracks {
		v.Tracks = append(v.Tracks, Track{t.Name, t.Instrument, t.Volume, t.Mute, t.Solo, r.span(t.Settings)})
	}
	return v, nil
}

// Format lays a program out.
func Format(r Request) (string, error) { return salzella.Format(r.Text) }

// Result is a program's score, and its sound.
type Result struct {
	XML   string         `json:"xml"`
	Parts []convert.Line `json:"parts"`
}

// Run runs a program.
func (b *Bench) Run(r Request) (Result, error) {
	draft, err := b.Draft(r)
	if err != nil {
		return Result{}, err
	}
	var xml strings.Builder
	err = musicxml.Write(&xml, draft.Score)
	return Result{xml.String(), draft.Lines()}, err
}

// Draft returns what converting the program would, once it was saved.
func (b *Bench) Draft(r Request) (convert.Draft, error) {
	flags := settings.Values{}
	maps.Copy(flags, b.Flags)
	flags["seed"] = r.Seed
	job, err := convert.Prepare(b.Path, flags)
	if err != nil {
		return convert.Draft{}, err
	}
	return job.RunProgram(r.Text)
}

// ErrChanged keeps a save from wiping out what another program wrote.
var ErrChanged = errors.New("the file was changed elsewhere since this page read it")

// Save writes the text, even with problems in it.
func (b *Bench) Save(r Request) (struct{}, error) {
	b.saving.Lock()
	defer b.saving.Unlock()
	if onDisk, err := safefile.Read(b.Path, salzella.ReadText); r.Saved != nil && !errors.Is(err, fs.ErrNotExist) && (err != nil || onDisk != *r.Saved) {
		return struct{}{}, ErrChanged
	}
	if err := safefile.WriteBytes(b.Path, []byte(r.Text)); err != nil {
		return struct{}{}, fmt.Errorf("%s: %w; the text is still here, so copy it elsewhere", b.Path, err)
	}
	return struct{}{}, nil
}
