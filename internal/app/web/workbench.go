package web

import (
	"context"
	"net/http"

	"vid2score/internal/app/web/workbench"
)

// Workbench serves the page on which a Salzella program is edited, until ctx ends.
func Workbench(ctx context.Context, bench *workbench.Bench, o Options) error {
	if err := CanReview(); err != nil {
		return err
	}
	if _, err := bench.Open(); err != nil {
		return err
	}
	routes := pageRoutes("workbench")
	routes.Handle("GET /api/job", fallible(func(w http.ResponseWriter, _ *http.Request) error {
		opening, err := bench.Open()
		if err != nil {
			return err
		}
		return sendJSON(w, opening)
	}))
	routes.Handle("POST /api/check", post(workbench.Check))
	routes.Handle("POST /api/format", post(workbench.Format))
	routes.Handle("POST /api/run", post(bench.Run))
	routes.Handle("POST /api/save", post(bench.Save))
	routes.Handle("POST /download/{format}", fallible(func(w http.ResponseWriter, r *http.Request) error {
		request, err := decode[workbench.Request](w, r)
		if err != nil {
			return err
		}
		draft, err := bench.Draft(request)
		if err != nil {
			return err
		}
		return sendScore(w, r, draft, bench.Path)
	}))
	return serve(ctx, routes, "Edit the program", o)
}
