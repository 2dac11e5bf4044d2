package datadir_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"testing"

	"github.com/twofold/twofold/platform/datadir"
)

func TestOfRivalWritersOfANewFileOneWins(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "master.key")
	outcomes := make([]error, 8)
	var rivals sync.WaitGroup
	for i := range outcomes {
		rivals.Go(func() { outcomes[i] = datadir.WriteNew(path, []byte(strconv.Itoa(i))) })
	}
	rivals.Wait()

	winner, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for i, outcome := range outcomes {
		if won := string(winner) == strconv.Itoa(i); won && outcome != nil || !won && !errors.Is(outcome, fs.ErrExist) {
			t.Errorf("the file holds %s, and writer %d got %v", winner, i, outcome)
		}
	}
	if entries, _ := os.ReadDir(folder); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}
