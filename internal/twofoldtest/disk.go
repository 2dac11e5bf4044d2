package twofoldtest

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"strings"
	"testing"
)

// FilesHolding lists the files under a folder that contain these bytes.
func FilesHolding(t testing.TB, folder string, needle []byte) (holding []string) {
	t.Helper()
	files := os.DirFS(folder)
	err := fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		var content []byte
		if err == nil && entry.Type().IsRegular() {
			content, err = fs.ReadFile(files, path)
		}
		if bytes.Contains(content, needle) {
			holding = append(holding, path)
		}
		if errors.Is(err, fs.ErrNotExist) && path != "." {
			return nil // a running server's temporary file
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return holding
}

// NeverStoredPlain fails the test if any of these texts is in a file of the
// data folder, or in the server's log.
func (s *Server) NeverStoredPlain(texts ...string) {
	s.T.Helper()
	for _, text := range texts {
		if holding := FilesHolding(s.T, string(s.Data), []byte(text)); len(holding) > 0 {
			s.T.Errorf("%q is in plain text in %v", text, holding)
		}
		if strings.Contains(s.Logged(), text) {
			s.T.Errorf("%q is in the server's log", text)
		}
	}
}
