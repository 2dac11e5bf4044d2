// Package ramdir gives a test's server a folder in memory, where syncing a file
// costs nothing. No test can tell a synced file from another, and the servers of
// one run would otherwise spend much of it waiting for the disk.
package ramdir

import (
	"os"
	"testing"
)

// New returns an empty folder that is removed when the test ends. On a machine
// with no roomy file system in memory, it is on disk, as it always is under the
// build tag of the benchmarks.
func New(t testing.TB) string {
	t.Helper()
	parent, roomy := memory()
	if !roomy {
		return t.TempDir()
	}
	folder, err := os.MkdirTemp(parent, "twofold-test-")
	if err != nil {
		return t.TempDir()
	}
	t.Cleanup(func() {
		if err := os.RemoveAll(folder); err != nil {
			t.Error(err)
		}
	})
	return folder
}
