// Package video stands in until the decoder is merged.
package video

import (
	"errors"
	"image"
)

var errPending = errors.New("this build cannot read videos yet")

type Clip struct{ Seconds float64 }

func Open(string) (*Clip, error)                   { return nil, errPending }
func (*Clip) Close()                               {}
func (*Clip) FrameAt(float64) (*image.RGBA, error) { return nil, errPending }
func Silence()                                     {}
func Describe() (string, bool)                     { return "", false }
