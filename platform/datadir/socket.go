package datadir

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
)

// The shortest limit that any system puts on a socket's path.
const maxSocketPath = 103

// Listen opens the operator's socket, for the folder's owner alone. The caller
// holds the lock, so a socket already there is a dead server's.
func (d Dir) Listen(ctx context.Context) (net.Listener, error) {
	if err := os.Remove(d.Socket()); err != nil && !errors.Is(err, os.ErrNotExist) {
		return nil, err
	}
	listener, err := listenPrivately(ctx, d.Socket())
	if err != nil {
		return nil, err
	}
	return socket{listener, d.Socket()}, nil
}

func listen(ctx context.Context, path string) (listener net.Listener, err error) {
	err = withShortPath(path, func(short string) (err error) {
		listener, err = new(net.ListenConfig).Listen(ctx, "unix", short)
		return err
	})
	return listener, err
}

type socket struct {
	net.Listener
	path string
}

func (s socket) Close() error {
	_ = os.Remove(s.path) // the next Listen removes what is left
	return s.Listener.Close()
}

// Dial connects to the server that has the folder open.
func (d Dir) Dial(ctx context.Context) (conn net.Conn, err error) {
	err = withShortPath(d.Socket(), func(short string) (err error) {
		conn, err = new(net.Dialer).DialContext(ctx, "unix", short)
		return err
	})
	return conn, err
}

// withShortPath reaches a socket in a deep folder through a temporary link.
func withShortPath(path string, use func(short string) error) error {
	if len(path) <= maxSocketPath {
		return use(path)
	}
	folder, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return err
	}
	temporary, err := os.MkdirTemp("", "twofold")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(temporary) }() // holds only a link
	link := filepath.Join(temporary, "d")
	if err := os.Symlink(folder, link); err != nil {
		return fmt.Errorf("its path is over %d bytes, and a shorter link to it cannot be made: %w", maxSocketPath, err)
	}
	return use(filepath.Join(link, filepath.Base(path)))
}
