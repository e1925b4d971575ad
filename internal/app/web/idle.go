package web

import (
	"context"
	"net/http"
	"sync/atomic"
	"time"
)

// idleMinutes is long, since an open page calls each minute but a browser may put a hidden one to sleep.
const idleMinutes = 30

// stopWhenIdle calls stop once nothing has been asked for, or been busy, for idleMinutes.
func stopWhenIdle(ctx context.Context, routes http.Handler, busy func() bool, stop func()) http.Handler {
	var quiet, serving atomic.Int32
	go func() {
		for minutes := time.Tick(time.Minute); quiet.Load() < idleMinutes; {
			select {
			case <-ctx.Done():
				return
			case <-minutes:
			}
			if quiet.Add(1); serving.Load() > 0 || busy() {
				quiet.Store(0)
			}
		}
		stop()
	}()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		quiet.Store(0)
		serving.Add(1)
		defer serving.Add(-1)
		routes.ServeHTTP(w, r)
	})
}
