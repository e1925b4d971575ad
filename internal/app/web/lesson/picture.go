package lesson

import (
	"errors"
	"image"
	"image/color"

	"golang.org/x/image/draw"

	"vid2score/internal/app/input"
	"vid2score/internal/media/video"
	"vid2score/score"
)

const (
	pictureWidth, pictureHeight = 480, 270
	// typicalMoment is a share of a video's length that is clear of its intro and outro.
	typicalMoment = 0.4
	// rollSeconds of a lesson with no picture are drawn, over rollKeys at the least.
	rollSeconds, rollKeys = 8, 36
)

var (
	rollGround  = color.RGBA{0x1f, 0x26, 0x33, 0xff}
	rollColours = map[score.Hand]color.RGBA{
		score.UnknownHand: {0xf5, 0xf1, 0xe8, 0xff}, score.RightHand: {0x4f, 0xd0, 0xa0, 0xff}, score.LeftHand: {0x5a, 0xa9, 0xf0, 0xff},
	}
)

// Picture returns a small frame of a video, or else the opening notes as they would fall.
func (l *Lesson) Picture() (image.Image, error) {
	job, stamp, err := l.prepare()
	if err != nil {
		return nil, err
	}
	if job.IsVideo() {
		return smallFrame(l.Input)
	}
	var music *input.Music
	if open, unread := l.Open(); unread == nil {
		music = &open.Music
	} else if music = l.shelvedMusic(stamp); music == nil && job.HoldsNotes() {
		music, err = job.Load(l.life, false, func(float64) {})
	}
	if err != nil || music == nil || len(music.Performance.Notes) == 0 {
		return nil, errors.Join(errors.New("it has no picture yet"), err)
	}
	return roll(music.Performance.Notes), nil
}

func smallFrame(path string) (image.Image, error) {
	clip, err := video.Open(path)
	if err != nil {
		return nil, err
	}
	defer clip.Close()
	frame, err := clip.FrameAt(typicalMoment * clip.Seconds)
	if err != nil {
		return nil, err
	}
	size := frame.Bounds().Size()
	scale := min(pictureWidth/float64(size.X), pictureHeight/float64(size.Y))
	small := image.NewRGBA(image.Rect(0, 0, max(int(scale*float64(size.X)), 1), max(int(scale*float64(size.Y)), 1)))
	draw.ApproxBiLinear.Scale(small, small.Bounds(), frame, frame.Bounds(), draw.Src, nil)
	return small, nil
}

func roll(notes []score.Note) image.Image {
	first, lowest, highest := notes[0].Start, notes[0].Pitch, notes[0].Pitch
	for _, note := range notes {
		first, lowest, highest = min(first, note.Start), min(lowest, note.Pitch), max(highest, note.Pitch)
	}
	keys := max(highest-lowest+3, rollKeys)
	x := func(key int) int { return (2*key - lowest - highest + keys - 1) * pictureWidth / (2 * keys) }
	y := func(seconds float64) int { return int(pictureHeight * (1 - (seconds-first)/rollSeconds)) }
	picture := image.NewRGBA(image.Rect(0, 0, pictureWidth, pictureHeight))
	draw.Draw(picture, picture.Bounds(), image.NewUniform(rollGround), image.Point{}, draw.Src)
	for _, note := range notes {
		box := image.Rect(x(note.Pitch), y(note.End), x(note.Pitch+1), y(note.Start)).Inset(1)
		draw.Draw(picture, box, image.NewUniform(rollColours[note.Hand]), image.Point{}, draw.Src)
	}
	return picture
}
