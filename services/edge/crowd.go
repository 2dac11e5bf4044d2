package edge

import (
	"net"
	"net/http"
)

// Each connection costs memory whether or not its requests are shed, so only so
// many are accepted. The rest wait in the kernel's queue.
const (
	maxConnections = 4096
	// Past crowded, each answer closes its connection. So those who wait get
	// their turn, and idle connections cannot hold every place.
	crowded = maxConnections * 3 / 4
)

// crowd holds a place for each open connection.
type crowd struct {
	places  chan struct{}
	crowded int
	closing <-chan struct{}
}

// limit makes a server, and its listener, keep to the crowd's places.
func (c crowd) limit(server *http.Server, listener net.Listener) net.Listener {
	server.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateClosed || state == http.StateHijacked {
			<-c.places
		}
	}
	next := server.Handler
	server.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if len(c.places) > c.crowded {
			w.Header().Set("Connection", "close")
		}
		next.ServeHTTP(w, r)
	})
	return entrance{listener, c}
}

// entrance differs from netutil.LimitListener in leaving connections unwrapped:
// net/http half-closes a TCP one, so that a refused upload still gets its answer.
type entrance struct {
	net.Listener
	crowd
}

func (e entrance) Accept() (net.Conn, error) {
	select {
	case e.places <- struct{}{}:
	case <-e.closing:
		return nil, http.ErrServerClosed
	}
	conn, err := e.Listener.Accept()
	if err != nil {
		<-e.places
	}
	return conn, err
}
