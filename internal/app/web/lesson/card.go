package lesson

import (
	"cmp"
	"os"
	"time"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/settings"
	"vid2score/internal/file/sidecar"
)

// Card is what a library shows of a lesson.
type Card struct {
	Status
	Title     string    `json:"title"`
	Added     time.Time `json:"added"`
	Key       string    `json:"key,omitempty"`
	Metre     string    `json:"metre,omitempty"`
	Bars      int       `json:"bars,omitempty"`
	Doubts    int       `json:"doubts,omitempty"` // doubtful bars
	Warnings  []string  `json:"warnings,omitempty"`
	Corrected bool      `json:"corrected,omitempty"`
	Updating  bool      `json:"updating,omitempty"` // the rest will change when the score is written
}

// Card describes the lesson from what is saved, without reading it.
func (l *Lesson) Card() Card {
	download, _ := settings.ReadDownload(l.Input) // reading warns of it
	card := Card{
		Status: l.Status(), Title: cmp.Or(download.Title, settings.TitleOf(l.Input)), Corrected: sidecar.Exists(sidecar.Corrections(l.Input)),
	}
	card.Updating = l.Scores().Updating
	if info, err := os.Stat(l.Input); err == nil {
		card.Added = info.ModTime()
	}
	kept, err := l.unshelve(nil)
	summary := &kept.Summary
	if err != nil {
		summary = batch.LastSummary(l.Input)
	} else if _, stamp, _ := l.prepare(); card.State == Unread && stamp == kept.Stamp {
		card.State = Ready
	}
	if summary != nil {
		card.Title, card.Key, card.Metre = cmp.Or(summary.Title, card.Title), summary.Key, summary.Metre
		card.Bars, card.Doubts, card.Warnings = summary.Bars, len(summary.Doubts), summary.Warnings
	}
	return card
}
