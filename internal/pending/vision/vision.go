// Package vision stands in until the video reader is merged.
package vision

import (
	"context"
	"errors"
	"io"

	"vid2score/calibrate"
	"vid2score/score"
)

var errPending = errors.New("this build cannot read videos yet")

type Options struct {
	Profile             *calibrate.Profile
	Keys                calibrate.Keys
	Region              *calibrate.Region
	Start, End          float64
	SwapHands, KeepRoll bool
	Progress            func(share float64)
}

type Reading struct {
	Performance score.Performance
	Profile     calibrate.Profile
	Warnings    []string
}

func (*Reading) WriteRoll(io.Writer, *score.Score) error      { return errPending }
func Read(context.Context, string, Options) (*Reading, error) { return nil, errPending }
func Calibrate(context.Context, string, calibrate.Keys) (calibrate.Profile, error) {
	return calibrate.Profile{}, errPending
}
