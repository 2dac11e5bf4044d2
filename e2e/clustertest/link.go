package clustertest

import (
	"context"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"testing"
)

// link is a TCP proxy on loopback. While it is cut it drops nothing and closes
// nothing, as with a pulled cable: what was sent arrives late, once it is mended.
type link struct {
	listener net.Listener
	// target returns "" while there is nothing to connect to.
	target func() string
	// carrying counts its open connections.
	carrying atomic.Int64

	mu     sync.Mutex
	mended chan struct{} // nil while it is whole
}

func newLink(t testing.TB, target func() string) *link {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	l := &link{listener: listener, target: target}
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			running.Go(func() { l.carry(ctx, near) })
		}
	})
	t.Cleanup(func() {
		cancel()
		_ = listener.Close() // it has nothing to flush
		running.Wait()
	})
	return l
}

func (l *link) address() string { return l.listener.Addr().String() }

func (l *link) carry(ctx context.Context, near net.Conn) {
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	closeWith(ctx, near)
	l.awaitWhole(ctx)
	target := l.target()
	if target == "" {
		return
	}
	far, err := new(net.Dialer).DialContext(ctx, "tcp", target)
	if err != nil {
		return
	}
	closeWith(ctx, far)
	l.carrying.Add(1)
	defer l.carrying.Add(-1)
	var back sync.WaitGroup
	back.Go(func() { l.pump(ctx, near, far); hangUp() })
	l.pump(ctx, far, near)
	hangUp()
	back.Wait()
}

func closeWith(ctx context.Context, conn io.Closer) {
	context.AfterFunc(ctx, func() { conn.Close() })
}

func (l *link) pump(ctx context.Context, to io.Writer, from io.Reader) {
	buffer := make([]byte, 32<<10)
	for {
		length, err := from.Read(buffer)
		l.awaitWhole(ctx)
		if err != nil || ctx.Err() != nil {
			return
		}
		if _, err := to.Write(buffer[:length]); err != nil {
			return
		}
	}
}

func (l *link) awaitWhole(ctx context.Context) {
	l.mu.Lock()
	mended := l.mended
	l.mu.Unlock()
	if mended != nil {
		select {
		case <-mended:
		case <-ctx.Done():
		}
	}
}

// cut cuts links that are whole, until mend is called.
func cut(links []*link) (mend func()) {
	mended := make(chan struct{})
	set := func(to chan struct{}) {
		for _, l := range links {
			l.mu.Lock()
			l.mended = to
			l.mu.Unlock()
		}
	}
	set(mended)
	return func() {
		set(nil)
		close(mended)
	}
}
