// Package web stands in until the pages are merged.
package web

import (
	"context"
	"errors"
	"io"

	"vid2score/calibrate"
	"vid2score/score"
	"vid2score/score/notate"
)

var errPending = errors.New("this build has no pages yet")

type Options struct {
	Port   int
	NoOpen bool
	Out    io.Writer
}

type CalibrateJob struct {
	Input, SaveTo string
	Profile       *calibrate.Profile
	Keys          calibrate.Keys
}

type ReviewJob struct {
	Input       string
	IsVideo     bool
	Performance score.Performance
	Notation    notate.Options
	Warnings    []string
}

func Calibrate(context.Context, CalibrateJob, Options) error { return errPending }
func Review(context.Context, ReviewJob, Options) error       { return errPending }
func CanReview() error                                       { return errPending }
