package web

import (
	"bytes"
	"context"
	"mime"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/convert"
	"vid2score/internal/app/web/editor"
	"vid2score/internal/app/web/lesson"
)

// ReviewJob is an input whose notes have been read.
type ReviewJob struct {
	Input string
	lesson.Notes
	Options batch.Options // the flags, and where the input's scores are
}

// Review serves the review page until ctx ends. Corrections are saved beside
// the input as they are made.
func Review(ctx context.Context, job ReviewJob, o Options) error {
	if err := CanReview(); err != nil {
		return err
	}
	return serveReview(ctx, job, o)
}

func serveReview(ctx context.Context, job ReviewJob, o Options) error {
	return atDesk(ctx, &lesson.Desk{Options: job.Options}, func(ctx context.Context, desk *lesson.Desk) error {
		opened := desk.New(ctx, job.Input)
		if err := opened.Adopt(job.Notes); err != nil {
			return err
		}
		return serve(ctx, lessonRoutes(ctx, opened, "", o), "Review the score", o)
	})
}

// atDesk runs a server, and then lets its lessons finish writing.
func atDesk(ctx context.Context, desk *lesson.Desk, run func(context.Context, *lesson.Desk) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer desk.Wait()
	defer cancel()
	return run(ctx, desk)
}

// links lead from a page to the others, where there are such.
type links struct {
	Library   string `json:"library,omitempty"`
	Review    string `json:"review,omitempty"`
	Calibrate string `json:"calibrate,omitempty"`
}

// lessonRoutes has review at the root and calibration under it. library is the way from there to a library, or "".
func lessonRoutes(ctx context.Context, opened *lesson.Lesson, library string, o Options) *http.ServeMux {
	back := links{Review: "../"}
	if library != "" {
		back.Library = "../" + library
	}
	routes := review{opened, links{Library: library, Calibrate: "calibrate/"}}.routes()
	routes.Handle("/calibrate/", http.StripPrefix("/calibrate", calibrationOnDemand(ctx, opened, back, o)))
	return routes
}

type review struct {
	lesson *lesson.Lesson
	links  links
}

func (v review) routes() *http.ServeMux {
	routes := pageRoutes("review")
	routes.Handle("GET /api/job", get(v.describe))
	routes.Handle("POST /api/read", post(v.read))
	routes.Handle("GET /api/reading", fallible(v.reading))
	routes.Handle("POST /api/edit", post(v.lesson.Edit))
	routes.Handle("GET /api/scores", get(v.lesson.Scores))
	routes.Handle("POST /api/scores", post(v.replaceScores))
	routes.Handle("GET /api/sheet", v.whenOpen(func(open *lesson.Open) fallible { return get(open.Editor.Sheet) }))
	routes.Handle("POST /api/line", v.whenOpen(func(open *lesson.Open) fallible { return post(open.Editor.Line) }))
	routes.Handle("POST /api/backing", v.whenOpen(func(open *lesson.Open) fallible { return backing(open.Editor) }))
	routes.Handle("GET /download/{format}", v.whenOpen(func(open *lesson.Open) fallible { return v.download(open.Editor) }))
	routes.Handle("GET /video", v.whenOpen(v.media))
	return routes
}

func (v review) whenOpen(route func(*lesson.Open) fallible) fallible {
	return func(w http.ResponseWriter, r *http.Request) error {
		open, err := v.lesson.Open()
		if err != nil {
			return err
		}
		return route(open)(w, r)
	}
}

type reviewDescription struct {
	Name     string   `json:"name"`
	IsVideo  bool     `json:"isVideo"`
	IsSound  bool     `json:"isSound"`
	Backing  string   `json:"backing,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	Links    links    `json:"links"`
}

func (v review) describe() reviewDescription {
	d := reviewDescription{Name: filepath.Base(v.lesson.Input), Links: v.links}
	if open, err := v.lesson.Open(); err == nil {
		d.IsVideo, d.IsSound, d.Backing, d.Warnings = open.IsVideo, open.IsSound, open.Backing, open.Warnings
	} else if job, err := convert.Prepare(v.lesson.Input, nil); err == nil {
		d.IsVideo = job.IsVideo()
	}
	if !d.IsVideo {
		d.Links.Calibrate = ""
	}
	return d
}

func (v review) read(struct{}) (lesson.Status, error) {
	v.lesson.Read()
	return v.lesson.Status(), nil
}

// progressEvery is how long a question about the reading is held, unless that ends sooner.
const progressEvery = 300 * time.Millisecond

func (v review) reading(w http.ResponseWriter, r *http.Request) error {
	ctx, cancel := context.WithTimeout(r.Context(), progressEvery)
	defer cancel()
	return sendJSON(w, v.lesson.Await(ctx))
}

func (v review) replaceScores(struct{}) (lesson.Scores, error) {
	v.lesson.ReplaceScores()
	return v.lesson.Scores(), nil
}

func (v review) media(open *lesson.Open) fallible {
	return func(w http.ResponseWriter, r *http.Request) error {
		if !open.IsVideo && !open.IsSound {
			http.NotFound(w, r)
			return nil
		}
		file, err := os.Open(v.lesson.Input)
		if err != nil {
			return err
		}
		defer file.Close()
		w.Header().Set("Content-Type", mediaType(file))
		http.ServeContent(w, r, "", time.Time{}, file)
		return nil
	}
}

// sniffBytes is as much as http.DetectContentType looks at.
const sniffBytes = 512

// mediaType goes by content, as a name may mislead. What it does not know is
// of the MP4 family, or else browsers tell it by themselves.
func mediaType(file *os.File) string {
	head := make([]byte, sniffBytes)
	n, _ := file.ReadAt(head, 0) // serving meets any error again
	switch found := http.DetectContentType(head[:n]); {
	case found == "video/webm" || found == "application/ogg" || strings.HasPrefix(found, "audio/"):
		return found
	case bytes.HasPrefix(head, []byte("fLaC")):
		return "audio/flac"
	default:
		return "video/mp4"
	}
}

// backing returns the band in a style, less the piano.
func backing(edits *editor.Editor) fallible {
	return post(func(request struct{ Style string }) ([]convert.Line, error) {
		draft, err := edits.Current().WithBacking(request.Style)
		if err != nil {
			return nil, err
		}
		return draft.Lines()[1:], nil
	})
}

func (v review) download(edits *editor.Editor) fallible {
	return func(w http.ResponseWriter, r *http.Request) (err error) {
		draft := edits.Current()
		if style := r.URL.Query().Get("backing"); style != "" {
			if draft, err = draft.WithBacking(style); err != nil {
				return err
			}
		}
		return sendScore(w, r, draft, v.lesson.Input)
	}
}

// sendScore sends a draft in the format that the path names, as a file that is called after its input.
func sendScore(w http.ResponseWriter, r *http.Request, draft convert.Draft, input string) error {
	format, err := convert.ParseFormat(r.PathValue("format"))
	if err != nil {
		return err
	}
	var file bytes.Buffer // whole, so that a failure is not sent as half a file
	if err := convert.Write(r.Context(), &file, format, draft); err != nil {
		return err
	}
	name := strings.TrimSuffix(filepath.Base(input), filepath.Ext(input)) + "." + string(format)
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	_, err = file.WriteTo(w)
	return err
}
