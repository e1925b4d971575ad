package web

import (
	"encoding/json"
	"fmt"
	"net/http"

	"vid2score/internal/app/intake"
)

// admit starts to read a lesson that has just come into the folder.
func (l *library) admit(path string) card {
	s := l.shelfFor(path)
	s.lesson.Read()
	return s.card()
}

// upload takes a file as the request's body.
func (l *library) upload(w http.ResponseWriter, r *http.Request) error {
	name := r.URL.Query().Get("name")
	if r.ContentLength > intake.MostBytes {
		return fmt.Errorf("%s: %w", name, intake.ErrTooLarge)
	}
	path, err := intake.Add(l.folder, name, r.Body)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return sendJSON(w, l.admit(path))
}

// fetchNews is one line of the answer to a fetch. The last has a card or an error.
type fetchNews struct {
	Share float64 `json:"share"`
	Card  *card   `json:"card,omitempty"`
	Error string  `json:"error,omitempty"`
}

// fetch downloads an address for as long as the page waits for it.
func (l *library) fetch(w http.ResponseWriter, r *http.Request) error {
	address, err := decode[string](w, r)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/x-ndjson")
	tell := func(news fetchNews) {
		if json.NewEncoder(w).Encode(news) == nil { // else the page has gone, which ends the download
			_ = http.NewResponseController(w).Flush()
		}
	}
	path, err := intake.Download(r.Context(), address, l.folder, func(share float64) { tell(fetchNews{Share: share}) })
	if err != nil {
		tell(fetchNews{Error: address + ": " + err.Error()})
	} else {
		tell(fetchNews{Share: 1, Card: new(l.admit(path))})
	}
	return nil //nolint:nilerr // the status is sent already, so the error went as news
}
