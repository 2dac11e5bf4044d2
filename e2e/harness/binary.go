// Package harness runs the built binary as its operator would.
package harness

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// BinaryVariable names a binary to test instead of building one.
const BinaryVariable = "TWOFOLD_TEST_BINARY"

var binary string

// Binary returns the path of the binary under test.
func Binary() string { return binary }

// Main is a package's TestMain. It builds the binary first.
func Main(m *testing.M) int {
	cleanup, err := Build()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	defer cleanup()
	return m.Run()
}

// Build makes the binary, unless [BinaryVariable] names one.
func Build() (cleanup func(), err error) {
	if binary = os.Getenv(BinaryVariable); binary != "" {
		return func() {}, nil
	}
	folder, err := os.MkdirTemp("", "twofold-binary")
	if err != nil {
		return nil, err
	}
	cleanup = func() { _ = os.RemoveAll(folder) }
	binary = filepath.Join(folder, "twofold")
	build := exec.CommandContext(context.Background(), "go", "build", "-o", binary, "github.com/twofold/twofold/cmd/twofold")
	if output, err := build.CombinedOutput(); err != nil {
		cleanup()
		return nil, fmt.Errorf("building the binary: %w\n%s", err, output)
	}
	return cleanup, nil
}

// Root returns the top folder of the repository. Every test package of this
// module runs two folders below it.
func Root() string { return root }

// It is not taken from this file's own path, which -trimpath leaves out.
var root, _ = filepath.Abs(filepath.Join("..", ".."))
