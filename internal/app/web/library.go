package web

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"image/jpeg"
	"net/http"
	"path/filepath"
	"slices"
	"sync"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/intake"
	"vid2score/internal/app/web/lesson"
)

// LibraryJob is a folder of lessons.
type LibraryJob struct {
	Folder    string
	Options   batch.Options // its flags hold for every lesson
	UntilIdle bool          // stop once no page is open
}

// Library serves a folder's lessons until ctx ends, or its page says to stop.
func Library(ctx context.Context, job LibraryJob, o Options) error {
	if err := CanReview(); err != nil {
		return err
	}
	return atDesk(ctx, &lesson.Desk{Options: job.Options, Shelved: true}, func(ctx context.Context, desk *lesson.Desk) error {
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		l := &library{folder: job.Folder, desk: desk, life: ctx, stop: stop, options: o, shelves: map[string]*shelf{}}
		if _, err := l.scan(); err != nil {
			return err
		}
		routes := l.routes()
		if job.UntilIdle {
			routes = stopWhenIdle(ctx, routes, l.busy, stop)
		}
		return serve(ctx, routes, "Your lessons in "+job.Folder+" are", o)
	})
}

type library struct {
	folder  string
	desk    *lesson.Desk
	life    context.Context
	stop    func()
	options Options

	mutex   sync.Mutex
	shelves map[string]*shelf // by id, which is all that a request can name a lesson by
	drawing sync.Mutex        // pictures are made one at a time, to leave the cores to the reading
}

// shelf is one lesson of a library.
type shelf struct {
	id, name string
	lesson   *lesson.Lesson
	routes   func() http.Handler
	picture  []byte // under library.drawing
}

func (l *library) routes() http.Handler {
	routes := pageRoutes("library")
	routes.Handle("GET /api/job", get(l.describe))
	routes.Handle("GET /api/lessons", fallible(l.list))
	routes.Handle("POST /api/cards", post(l.cards))
	routes.Handle("POST /api/upload", fallible(l.upload))
	routes.Handle("POST /api/fetch", fallible(l.fetch))
	routes.Handle("POST /api/quit", post(func(struct{}) (bool, error) { l.stop(); return true, nil }))
	routes.Handle("GET /picture/{id}", l.withShelf(l.picture))
	routes.Handle("/lesson/{id}/", l.withShelf(func(s *shelf, w http.ResponseWriter, r *http.Request) error {
		http.StripPrefix("/lesson/"+s.id, s.routes()).ServeHTTP(w, r)
		return nil
	}))
	return routes
}

type libraryDescription struct {
	Folder      string `json:"folder"`
	CanDownload bool   `json:"canDownload"`
	MostBytes   int64  `json:"mostBytes"`
}

func (l *library) describe() libraryDescription {
	return libraryDescription{l.folder, intake.CanDownload(), intake.MostBytes}
}

// scan returns the lessons that the folder has now.
func (l *library) scan() ([]*shelf, error) {
	paths, err := batch.InputsInside(l.folder)
	shelves := make([]*shelf, len(paths))
	for i, path := range paths {
		shelves[i] = l.shelfFor(path)
	}
	return shelves, err
}

func (l *library) shelfFor(path string) *shelf {
	name, _ := filepath.Rel(l.folder, path) // every path is made from the folder's
	sum := sha256.Sum256([]byte(name))
	id := fmt.Sprintf("%x", sum[:12])
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.shelves[id] == nil {
		opened := l.desk.New(l.life, path)
		routes := sync.OnceValue(func() http.Handler { return lessonRoutes(l.life, opened, "../../", l.options) })
		l.shelves[id] = &shelf{id: id, name: name, lesson: opened, routes: routes}
	}
	return l.shelves[id]
}

func (l *library) shelfNamed(id string) *shelf {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.shelves[id]
}

func (l *library) withShelf(handle func(*shelf, http.ResponseWriter, *http.Request) error) fallible {
	return func(w http.ResponseWriter, r *http.Request) error {
		found := l.shelfNamed(r.PathValue("id"))
		if found == nil {
			http.Error(w, "There is no such lesson in the library.", http.StatusNotFound)
			return nil
		}
		return handle(found, w, r)
	}
}

func (l *library) busy() bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, s := range l.shelves {
		if s.lesson.Status().Busy() {
			return true
		}
	}
	return false
}

type card struct {
	ID   string `json:"id"`
	Name string `json:"name"` // its path in the folder
	lesson.Card
}

func (s *shelf) card() card { return card{s.id, s.name, s.lesson.Card()} }

// list gives the newest lesson first.
func (l *library) list(w http.ResponseWriter, _ *http.Request) error {
	shelves, err := l.scan()
	if err != nil {
		return fmt.Errorf("%s: %w", l.folder, err)
	}
	cards := make([]card, len(shelves))
	for i, s := range shelves {
		cards[i] = s.card()
	}
	slices.SortStableFunc(cards, func(a, b card) int { return b.Added.Compare(a.Added) })
	return sendJSON(w, cards)
}

func (l *library) cards(ids []string) ([]card, error) {
	cards := []card{}
	for _, id := range ids {
		if found := l.shelfNamed(id); found != nil {
			cards = append(cards, found.card())
		}
	}
	return cards, nil
}

// picture answers with no content where there is none, since that is no fault.
func (l *library) picture(s *shelf, w http.ResponseWriter, r *http.Request) error {
	l.drawing.Lock()
	defer l.drawing.Unlock()
	if s.picture == nil && r.Context().Err() == nil {
		var encoded bytes.Buffer
		if picture, err := s.lesson.Picture(); err == nil && jpeg.Encode(&encoded, picture, nil) == nil {
			s.picture = encoded.Bytes()
		}
	}
	if s.picture == nil {
		w.WriteHeader(http.StatusNoContent)
		return nil
	}
	w.Header().Set("Content-Type", "image/jpeg")
	_, err := w.Write(s.picture)
	return err
}
