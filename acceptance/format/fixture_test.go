package format_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/twofold/twofold/events"
)

// What an archive holds. It is a ZIP file, so that nothing between the writing
// version and this one changes a line end or drops an empty folder.
const (
	dataFolder     = "data"
	backupFile     = "backup.age"
	identityFile   = "backup-identity.txt"
	exportFile     = "log.jsonl"
	checkpointFile = "checkpoint.txt"
	publicKeyFile  = "public-key.txt"
	accountsFile   = "accounts.json"
	recordFile     = "record.json"
)

// latestFormat is the one that this version writes.
const latestFormat = 1

func archiveOf(format int) string {
	return filepath.Join("testdata", fmt.Sprintf("format-%d.zip", format))
}

// record is what the writing version knew. Like any stored format, it only gains fields.
type record struct {
	// Types is its catalogue of events.
	Types   []events.Type `json:"types"`
	Events  []loggedEvent `json:"events"`
	Answers []answer      `json:"answers"`
	Kept    kept          `json:"kept"`
}

// kept is what the team holds outside the server.
type kept struct {
	// Tokens are by who holds them. Some no longer work.
	Tokens map[string]string `json:"tokens"`
	// Cookies and Passkey are Dee's.
	Cookies []string `json:"cookies"`
	Passkey passkey  `json:"passkey"`
	// ResetLink is Bo's, and unused.
	ResetLink string `json:"reset_link"`
	// WebhookSecrets are by the path that is posted to.
	WebhookSecrets map[string]string `json:"webhook_secrets"`
	Consumer       consumer          `json:"consumer"`
}

// loggedEvent is an event with its sealed part opened, which is the zero value
// if it is erased.
type loggedEvent struct {
	ID      events.ID       `json:"id"`
	Type    events.Type     `json:"type"`
	Public  json.RawMessage `json:"public"`
	Private json.RawMessage `json:"private,omitempty"`
}

func (s *site) loggedEvents() (logged []loggedEvent) {
	s.T.Helper()
	for _, recorded := range s.Events() {
		public, private, err := events.Marshal(recorded.Event)
		must(s.T, err)
		logged = append(logged, loggedEvent{recorded.ID, recorded.Event.Type(), public, private})
	}
	return logged
}

// missingTypes lists the types of which the record has no event.
func (r record) missingTypes() []events.Type {
	return slices.DeleteFunc(slices.Clone(r.Types), func(wanted events.Type) bool {
		return slices.ContainsFunc(r.Events, func(e loggedEvent) bool { return e.Type == wanted })
	})
}

// fixture is an archive, unpacked in a folder of the test's own.
type fixture struct {
	record
	t      testing.TB
	folder string
}

// forEachFormat runs a test on every format that has ever been written.
func forEachFormat(t *testing.T, test func(*testing.T, *fixture)) {
	t.Parallel()
	for format := 1; format <= latestFormat; format++ {
		t.Run(fmt.Sprint("format ", format), func(t *testing.T) { test(t, unpack(t, archiveOf(format))) })
	}
}

func unpack(t *testing.T, path string) *fixture {
	t.Helper()
	archive, err := zip.OpenReader(path)
	must(t, err)
	f := &fixture{t: t, folder: t.TempDir()}
	must(t, errors.Join(os.CopyFS(f.folder, archive), archive.Close()))
	f.record = decode[record](t, f.read(recordFile))
	return f
}

func (f *fixture) pack(path string) {
	f.t.Helper()
	f.write(recordFile, encode(f.t, f.record))
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	must(f.t, errors.Join(archive.AddFS(os.DirFS(f.folder)), archive.Close(), os.MkdirAll(filepath.Dir(path), 0o755)))
	must(f.t, os.WriteFile(path, packed.Bytes(), 0o644))
}

func (f *fixture) path(name string) string { return filepath.Join(f.folder, name) }

func (f *fixture) read(name string) []byte {
	f.t.Helper()
	content, err := os.ReadFile(f.path(name))
	must(f.t, err)
	return content
}

func (f *fixture) write(name string, content []byte) {
	f.t.Helper()
	must(f.t, os.WriteFile(f.path(name), content, 0o600))
}
