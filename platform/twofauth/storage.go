package twofauth

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	oauthKeyFile = "oauth-public.key"
	iconFolder   = "app/public/icons"
	maxFileSize  = 8 << 20
)

// ErrNotStorage means that Source.Storage is some other folder.
var ErrNotStorage = errors.New("not 2FAuth's storage folder, which holds app/ and " + oauthKeyFile)

// storage is the path of the storage folder, or empty if none was given.
type storage string

// findStorage takes the folder itself or the one above it.
func findStorage(path string) (storage, error) {
	if path == "" {
		return "", nil
	}
	for _, folder := range []string{filepath.Join(path, "storage"), path} {
		for _, sign := range []string{"app", oauthKeyFile} {
			_, err := os.Stat(filepath.Join(folder, sign))
			if err == nil {
				return storage(folder), nil
			}
			if os.IsPermission(err) {
				return "", fmt.Errorf("open the storage folder: %w", err)
			}
		}
	}
	return "", fmt.Errorf("%s is %w", path, ErrNotStorage)
}

// icon stays inside the icons' folder whatever the name, which any user of
// 2FAuth could set: ../../../oauth-private.key must not become their icon.
func (s storage) icon(name string) ([]byte, error) {
	return s.read(func(folder string) (*os.File, error) { return os.OpenInRoot(filepath.Join(folder, iconFolder), name) })
}

func (s storage) oauthKey() ([]byte, error) {
	return s.read(func(folder string) (*os.File, error) { return os.Open(filepath.Join(folder, oauthKeyFile)) }) //nolint:gosec // the operator names the folder
}

// read returns errors that hold no file name.
func (s storage) read(open func(folder string) (*os.File, error)) ([]byte, error) {
	if s == "" {
		return nil, errors.New("no storage folder was given")
	}
	file, err := open(string(s))
	if err != nil {
		return nil, withoutPath(err)
	}
	defer func() { _ = file.Close() }()
	content, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if len(content) > maxFileSize {
		return nil, fmt.Errorf("the file is larger than %d MiB", maxFileSize>>20)
	}
	return content, withoutPath(err)
}

func withoutPath(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}
