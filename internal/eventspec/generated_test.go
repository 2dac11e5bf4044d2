package eventspec_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/eventspec"
)

var update = flag.Bool("update", false, "write the generated files")

const (
	eventsFolder = "../../events"
	asyncAPIFile = "../../services/edge/api/asyncapi.yaml"
	markdownFile = "../../docs/events.md"
	goldenFile   = "testdata/promises.golden"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func described(t *testing.T) []eventspec.Event {
	t.Helper()
	return must(eventspec.Describe(events.Catalog(), eventsFolder))(t)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestTheDocumentsMatchTheEvents(t *testing.T) {
	for path, want := range map[string]string{
		asyncAPIFile: must(eventspec.AsyncAPI(described(t)))(t),
		markdownFile: must(eventspec.Markdown(described(t)))(t),
	} {
		if *update {
			write(t, path, want)
		}
		if string(must(os.ReadFile(path))(t)) != want {
			t.Errorf("%s does not match events/; run: go generate ./events", filepath.Base(path))
		}
	}
}

// Updating only adds lines, so it cannot hide a removal.
func TestNoTypeOrFieldIsRemovedOrChanged(t *testing.T) {
	promises := eventspec.Promises(described(t))
	for line := range strings.Lines(string(must(os.ReadFile(goldenFile))(t))) {
		if line = strings.TrimSpace(line); !slices.Contains(promises, line) {
			t.Errorf("consumers rely on %q (%s), which is gone or has changed; put it back, and add a new type or field beside it", line, goldenFile)
		}
	}
	if *update && !t.Failed() {
		write(t, goldenFile, strings.Join(promises, "\n")+"\n")
	}
}
