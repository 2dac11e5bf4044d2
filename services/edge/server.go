package edge

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"sync"
	"time"
)

// No client can hold a connection for longer than these allow.
const (
	headerTimeout = 10 * time.Second
	readTimeout   = 30 * time.Second
	writeTimeout  = 2 * time.Minute
	idleTimeout   = 2 * time.Minute

	maxHeaderBytes = 64 << 10
)

// Server serves a router on the network and on the operator's socket.
type Server struct {
	router          *Router
	network, socket *http.Server
	serving         sync.WaitGroup
}

// NewServer returns a server that is not yet serving.
func NewServer(router *Router) *Server {
	return &Server{
		router: router,
		network: &http.Server{
			Handler: router.network, ErrorLog: Silence(), MaxHeaderBytes: maxHeaderBytes,
			ReadHeaderTimeout: headerTimeout, ReadTimeout: readTimeout, WriteTimeout: writeTimeout, IdleTimeout: idleTimeout,
		},
		// The operator's commands take as long as the log is large.
		socket: &http.Server{Handler: router.socket, ErrorLog: Silence(), ReadHeaderTimeout: headerTimeout},
	}
}

// Silence is the error log for any http.Server, whose own messages hold
// clients' addresses.
func Silence() *log.Logger { return log.New(io.Discard, "", 0) }

// Serve starts serving. A nil network listener serves the operator alone.
// onFailure hears of a listener that breaks.
func (s *Server) Serve(network, socket net.Listener, onFailure func(error)) {
	if network != nil {
		network = crowd{make(chan struct{}, maxConnections), crowded, s.router.closing}.limit(s.network, network)
	}
	for server, listener := range map[*http.Server]net.Listener{s.network: network, s.socket: socket} {
		if listener == nil {
			continue
		}
		s.serving.Go(func() {
			if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
				onFailure(fmt.Errorf("serving on %s: %w", listener.Addr(), err))
			}
		})
	}
}

// Drain accepts nothing new, and waits for the requests under way. Those still
// running when ctx ends are cut off.
func (s *Server) Drain(ctx context.Context) {
	close(s.router.closing)
	for _, server := range []*http.Server{s.network, s.socket} {
		if server.Shutdown(ctx) != nil {
			_ = server.Close() // Shutdown has closed the listener, which is all that can fail
		}
	}
	s.serving.Wait()
}
