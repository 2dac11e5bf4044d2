//go:build unix

package datadir

import (
	"context"
	"errors"
	"net"
	"os"
	"path/filepath"
)

func makePrivateFolder(path string) error { return os.MkdirAll(path, 0o700) }

// listenPrivately binds inside a private folder, which leaves no moment with
// wider permissions.
func listenPrivately(ctx context.Context, path string) (listener net.Listener, err error) {
	private, err := os.MkdirTemp(filepath.Dir(path), ".socket-*")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(private)) }()
	hidden := filepath.Join(private, "s")
	if listener, err = listen(ctx, hidden); err != nil {
		return nil, err
	}
	if err = os.Chmod(hidden, 0o600); err == nil {
		err = os.Rename(hidden, path)
	}
	if err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	return listener, nil
}
