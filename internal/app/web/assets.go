package web

import (
	"embed"
	"errors"
	"io/fs"
	"net/http"
	"path"
)

//go:embed pages engraver
var assets embed.FS

// contentTypes is our own, as a system's table can be wrong about scripts.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".mjs":  "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
}

// CanReview says how to get the full build, if this one has no engraver.
func CanReview() error { return findEngraver(assets) }

func findEngraver(files fs.FS) error {
	if _, err := fs.Stat(files, "engraver/verovio.mjs"); err != nil { // the editor comes with it
		return errors.New("this build cannot review, as it lacks the engraver (Verovio); " +
			"run `make install` in a clone of vid2score for the full build")
	}
	return nil
}

// pageRoutes serves one of the pages at the root, and the files that it loads.
func pageRoutes(page string) *http.ServeMux {
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) {
		serveAsset(w, r, "pages/"+page+"/page.html")
	})
	for _, folder := range []string{"pages/" + page, "pages/common", "engraver"} {
		routes.HandleFunc("GET /"+folder+"/{file}", func(w http.ResponseWriter, r *http.Request) {
			serveAsset(w, r, folder+"/"+r.PathValue("file"))
		})
	}
	return routes
}

func serveAsset(w http.ResponseWriter, r *http.Request, name string) {
	contentType, known := contentTypes[path.Ext(name)]
	if !known {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", contentType)
	http.ServeFileFS(w, r, assets, name)
}
