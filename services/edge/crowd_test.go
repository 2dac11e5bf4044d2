package edge

import (
	"bufio"
	"errors"
	"io"
	"net"
	"net/http"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
)

// counting notes the most connections that were ever open.
type counting struct {
	net.Listener
	open, most *atomic.Int32
}

type counted struct {
	net.Conn
	open *atomic.Int32
}

func (c counting) Accept() (net.Conn, error) {
	conn, err := c.Listener.Accept()
	if err != nil {
		return nil, err
	}
	c.most.Store(max(c.most.Load(), c.open.Add(1)))
	return counted{conn, c.open}, nil
}

func (c counted) Close() error {
	c.open.Add(-1)
	return c.Conn.Close()
}

func TestACrowdTakesTurnsAlthoughNobodyHangsUp(t *testing.T) {
	const places, clients = 4, 40
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	watched, closing := counting{listener, new(atomic.Int32), new(atomic.Int32)}, make(chan struct{})
	server := &http.Server{Handler: http.NotFoundHandler(), ReadHeaderTimeout: time.Minute}
	limited := crowd{places: make(chan struct{}, places), crowded: places - 1, closing: closing}.limit(server, watched)
	served := make(chan error)
	go func() { served <- server.Serve(limited) }()

	var asking errgroup.Group
	for range clients {
		conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", listener.Addr().String())
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = conn.Close() }) // the server may have closed it
		asking.Go(func() error { return ask(conn) })
	}
	if err := asking.Wait(); err != nil {
		t.Error(err)
	}
	if most := watched.most.Load(); most > places {
		t.Errorf("%d connections were open at once", most)
	}
	close(closing)
	if err := errors.Join(server.Close(), <-served); !errors.Is(err, http.ErrServerClosed) {
		t.Errorf("serving ended with %v", err)
	}
}

func ask(conn net.Conn) error {
	if _, err := io.WriteString(conn, "GET / HTTP/1.1\r\nHost: example.org\r\n\r\n"); err != nil {
		return err
	}
	reply, err := http.ReadResponse(bufio.NewReader(conn), nil)
	if err != nil {
		return err
	}
	return reply.Body.Close()
}
