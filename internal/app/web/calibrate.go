package web

import (
	"context"
	"errors"
	"fmt"
	"image/jpeg"
	"io"
	"net/http"
	"path/filepath"
	"strconv"
	"sync"

	"vid2score/calibrate"
	"vid2score/internal/app/batch"
	"vid2score/internal/app/convert"
	"vid2score/internal/app/corrections"
	"vid2score/internal/app/web/lesson"
	"vid2score/internal/file/safefile"
	"vid2score/vision"
)

// CalibrateJob is a video or still image to calibrate.
type CalibrateJob struct {
	Input   string
	SaveTo  string
	Profile *calibrate.Profile // to start from; nil detects one
	Keys    calibrate.Keys
	Options batch.Options // for the review that the page leads to
}

// frameQuality keeps the colours that the page picks from a frame true.
const frameQuality = 92

// Calibrate serves the calibration page until ctx ends. Where no keyboard is
// found, the page opens on a guess to be corrected by hand.
func Calibrate(ctx context.Context, job CalibrateJob, o Options) error {
	return atDesk(ctx, &lesson.Desk{Options: job.Options}, func(ctx context.Context, desk *lesson.Desk) error {
		opened := desk.New(ctx, job.Input)
		c, err := openCalibrationOf(ctx, job, opened, o)
		if err != nil || ctx.Err() != nil {
			return err
		}
		routes := c.routes()
		if c.frames.still == nil && CanReview() == nil {
			c.links.Review = "review/"
			routes.Handle("/review/", http.StripPrefix("/review", review{opened, links{Calibrate: "../"}}.routes()))
		}
		return serve(ctx, routes, "Calibrate", o)
	})
}

// calibrationOnDemand shows the page at once, and opens the video when the page first asks about it.
func calibrationOnDemand(ctx context.Context, opened *lesson.Lesson, back links, o Options) http.Handler {
	var mutex sync.Mutex
	var ready http.Handler
	open := func() (http.Handler, error) {
		mutex.Lock()
		defer mutex.Unlock()
		if ready != nil {
			return ready, nil
		}
		job, err := calibrateJobOf(opened)
		if err != nil {
			return nil, err
		}
		c, err := openCalibrationOf(ctx, job, opened, o)
		if err != nil {
			return nil, err
		}
		c.links, ready = back, c.routes()
		return ready, nil
	}
	routes := pageRoutes("calibrate")
	routes.Handle("/", fallible(func(w http.ResponseWriter, r *http.Request) error {
		inner, err := open()
		if err == nil {
			inner.ServeHTTP(w, r)
		}
		return err
	}))
	return routes
}

func calibrateJobOf(opened *lesson.Lesson) (CalibrateJob, error) {
	job, err := convert.Prepare(opened.Input, opened.Options().Flags)
	if err != nil {
		return CalibrateJob{}, err
	}
	if !job.HasPicture() {
		return CalibrateJob{}, convert.ErrNoPicture
	}
	saveTo, err := batch.ProfileToSave(job, batch.Options{})
	return CalibrateJob{Input: job.Input, SaveTo: saveTo, Profile: job.Profile, Keys: job.Settings.Keys}, err
}

type calibration struct {
	job    CalibrateJob
	lesson *lesson.Lesson
	links  links
	frames *footage
	out    io.Writer

	mutex   sync.Mutex
	profile calibrate.Profile // as last saved, so that a reloaded page has it
	notice  string
}

// openCalibrationOf keeps the video open until ctx ends.
func openCalibrationOf(ctx context.Context, job CalibrateJob, opened *lesson.Lesson, o Options) (*calibration, error) {
	frames, err := openFootage(job.Input)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", job.Input, err)
	}
	context.AfterFunc(ctx, frames.close)
	c := &calibration{job: job, lesson: opened, frames: frames, out: o.Out}
	c.profile, c.notice = startingProfile(ctx, job, frames)
	return c, nil
}

func (c *calibration) routes() *http.ServeMux {
	routes := pageRoutes("calibrate")
	routes.Handle("GET /api/job", get(c.describe))
	routes.Handle("GET /frame/{seconds}", fallible(c.frame))
	routes.Handle("POST /api/notes", post(c.notes))
	routes.Handle("POST /api/lanes", post(evenLanes))
	routes.Handle("POST /api/detect", fallible(c.detectAgain))
	routes.Handle("POST /api/save", post(c.save))
	return routes
}

type calibrationDescription struct {
	Name    string            `json:"name"`
	Seconds float64           `json:"seconds"`
	Profile calibrate.Profile `json:"profile"`
	Notice  string            `json:"notice"`
	Links   links             `json:"links"`
}

func (c *calibration) describe() calibrationDescription {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return calibrationDescription{filepath.Base(c.job.Input), c.frames.seconds, c.profile, c.notice, c.links}
}

func (c *calibration) detectAgain(w http.ResponseWriter, r *http.Request) error {
	profile, err := detect(r.Context(), c.job, c.frames)
	if err != nil {
		return errors.New(whyNotDetected(err) + " Your own calibration is as it was.")
	}
	return sendJSON(w, profile)
}

func (c *calibration) frame(w http.ResponseWriter, r *http.Request) error {
	seconds, err := strconv.ParseFloat(r.PathValue("seconds"), 64)
	if err != nil {
		return err
	}
	frame, err := c.frames.frameAt(seconds)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "image/jpeg")
	return jpeg.Encode(w, frame, &jpeg.Options{Quality: frameQuality})
}

type notesRequest struct {
	Seconds float64           `json:"seconds"`
	Profile calibrate.Profile `json:"profile"`
}

type noteBox struct {
	calibrate.Region
	Key  int      `json:"key"`
	Hand string   `json:"hand"`
	RGB  [3]uint8 `json:"rgb"`
}

func (c *calibration) notes(request notesRequest) ([]noteBox, error) {
	if err := request.Profile.Validate(); err != nil {
		return nil, err
	}
	frame, err := c.frames.frameAt(request.Seconds)
	if err != nil {
		return nil, err
	}
	boxes := []noteBox{}
	for _, box := range vision.InFrame(frame, request.Profile.Scaled(c.frames.size.X, c.frames.size.Y)) {
		bounds := calibrate.Region{Left: box.Rect.Min.X, Top: box.Rect.Min.Y, Right: box.Rect.Max.X, Bottom: box.Rect.Max.Y}
		boxes = append(boxes, noteBox{bounds, box.Key, corrections.HandName(box.Hand), box.RGB})
	}
	return boxes, nil
}

type lanesRequest struct {
	Lowest  int     `json:"lowest"`
	Highest int     `json:"highest"`
	Left    float64 `json:"left"`
	Right   float64 `json:"right"`
}

func evenLanes(r lanesRequest) ([]calibrate.Lane, error) {
	lanes := calibrate.EvenLanes(calibrate.Keys{Lowest: r.Lowest, Highest: r.Highest}, r.Left, r.Right)
	if lanes == nil {
		return nil, errors.New("the lowest key must be below the highest")
	}
	return lanes, nil
}

// save returns the name of the file that it wrote.
func (c *calibration) save(profile calibrate.Profile) (string, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	profile.OctaveGuessed = false // a person has seen the Cs named
	if err := safefile.Write(c.job.SaveTo, func(w io.Writer) error { return calibrate.WriteProfile(w, profile) }); err != nil {
		return "", fmt.Errorf("%s: %w", c.job.SaveTo, err)
	}
	c.profile, c.notice = profile, ""
	c.lesson.UseProfile(c.job.SaveTo)
	fmt.Fprintln(c.out, "Saved", c.job.SaveTo)
	return filepath.Base(c.job.SaveTo), nil
}
