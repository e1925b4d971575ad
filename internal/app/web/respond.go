package web

import (
	"encoding/json"
	"errors"
	"net"
	"net/http"

	"vid2score/internal/app/web/editor"
	"vid2score/internal/app/web/workbench"
	"vid2score/internal/file/limits"
)

// fallible is a handler whose error is sent as plain text, for the page to show.
type fallible func(http.ResponseWriter, *http.Request) error

func (handle fallible) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	switch err := handle(w, r); {
	case errors.As(err, new(*net.OpError)): // the page has gone
	case errors.Is(err, editor.ErrStale), errors.Is(err, workbench.ErrChanged):
		http.Error(w, err.Error(), http.StatusConflict)
	case err != nil:
		http.Error(w, err.Error(), http.StatusUnprocessableEntity)
	}
}

// get makes a JSON route of a function.
func get[Answer any](answer func() Answer) fallible {
	return func(w http.ResponseWriter, _ *http.Request) error { return sendJSON(w, answer()) }
}

// post makes a JSON route of a function that takes the request's body.
func post[Request, Answer any](answer func(Request) (Answer, error)) fallible {
	return func(w http.ResponseWriter, r *http.Request) error {
		request, err := decode[Request](w, r)
		if err != nil {
			return err
		}
		result, err := answer(request)
		if err != nil {
			return err
		}
		return sendJSON(w, result)
	}
}

// mostBody holds two versions of the longest program, with their line ends escaped.
const mostBody = 4 * limits.SettingsBytes

func decode[Request any](w http.ResponseWriter, r *http.Request) (request Request, _ error) {
	decoder := json.NewDecoder(http.MaxBytesReader(w, r.Body, mostBody))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&request)
	return request, err
}

func sendJSON(w http.ResponseWriter, value any) error {
	w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(w).Encode(value)
}
