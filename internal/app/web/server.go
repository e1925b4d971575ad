// Package web serves the library, review and calibrate pages from inside the binary.
//
// A server belongs to one input or one folder. No route reads by a file's name,
// so nothing but the embedded pages and those lessons can be asked for.
package web

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strconv"
	"syscall"
	"time"

	"github.com/pkg/browser"
)

// Options say how a page is offered.
type Options struct {
	Port   int // 0 takes any free port
	NoOpen bool
	Out    io.Writer // gets the address, and a line for each profile saved
}

const (
	loopback = "127.0.0.1"
	// headerTimeout frees connections that a browser opens ahead and never uses.
	headerTimeout = time.Minute
	// shutdownGrace lets a save finish. A playing video would hold on for ever.
	shutdownGrace = time.Second
)

// serve offers the routes under a secret path until ctx ends.
func serve(ctx context.Context, routes http.Handler, invitation string, o Options) error {
	listener, err := new(net.ListenConfig).Listen(context.WithoutCancel(ctx), "tcp", net.JoinHostPort(loopback, strconv.Itoa(o.Port)))
	switch {
	case errors.Is(err, syscall.EADDRINUSE):
		return fmt.Errorf("port %d is in use; choose another with --port, or leave it out", o.Port)
	case err != nil:
		return fmt.Errorf("%w; choose another port with --port, or leave it out", err)
	}
	host, token := listener.Addr().String(), rand.Text()
	server := &http.Server{
		Handler:           guard(host, token, routes),
		ReadHeaderTimeout: headerTimeout,
		BaseContext:       func(net.Listener) context.Context { return ctx },
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()

	address := "http://" + host + "/" + token + "/"
	fmt.Fprintf(o.Out, "%s at\n  %s\nPress Ctrl-C when you have finished.\n", invitation, address)
	if !o.NoOpen {
		go openBrowser(address, o.Out)
	}
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownGrace)
	defer cancel()
	_ = server.Shutdown(grace) // Close ends whatever is left
	return server.Close()
}

// openBrowser may not return until the browser is closed.
func openBrowser(address string, out io.Writer) {
	browser.Stdout, browser.Stderr = nil, nil
	if browser.OpenURL(address) != nil {
		fmt.Fprintln(out, "No browser could be started; open that address yourself.")
	}
}
