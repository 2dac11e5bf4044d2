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

// binaryVariable names a binary to test instead of building one.
const binaryVariable = "TWOFOLD_TEST_BINARY"

var binary string

// Main is a package's TestMain. It builds the binary first, unless it is given one.
func Main(m *testing.M) int {
	cleanup, err := build()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	defer cleanup()
	return m.Run()
}

func build() (cleanup func(), err error) {
	if binary = os.Getenv(binaryVariable); binary != "" {
		return func() {}, nil
	}
	folder, err := os.MkdirTemp("", "twofold-binary")
	if err != nil {
		return nil, err
	}
	cleanup = func() { _ = os.RemoveAll(folder) }
	binary = filepath.Join(folder, "twofold")
	// It has a version, because no release counts as newer than a development build.
	command := exec.CommandContext(context.Background(), "go", "build", "-ldflags=-X main.version=v1.0.0", "-o", binary, "github.com/twofold/twofold/cmd/twofold")
	if output, err := command.CombinedOutput(); err != nil {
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
