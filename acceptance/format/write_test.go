package format_test

import (
	"flag"
	"os"
	"testing"

	"github.com/twofold/twofold/events"
)

var (
	write   = flag.Bool("write", false, "write the archive of the latest format")
	replace = flag.Bool("replace", false, "with -write, replace an archive that no release has shipped")
)

// The writer is not parallel, so it ends before the tests that open what it wrote.
func TestWriteTheLatestFormat(t *testing.T) {
	if !*write {
		t.Skip("an archive is written only with -write")
	}
	path := archiveOf(latestFormat)
	if _, err := os.Stat(path); err == nil && !*replace {
		t.Fatalf("%s exists, and stands for data that people keep. Raise latestFormat or, if no release has shipped it, add -replace", path)
	}
	t.Setenv("CI", "true") // so that a missing PHP is a failure

	f := &fixture{t: t, folder: t.TempDir()}
	s := tellStory(t, f)
	clients := s.clients(f.Kept)
	for _, q := range s.questions() {
		f.Answers = append(f.Answers, q.ask(clients))
	}
	s.export(f)
	s.backUp(f)
	f.Events = s.loggedEvents()
	for _, definition := range events.Catalog() {
		f.Types = append(f.Types, definition.Zero.Type())
	}
	if missing := f.missingTypes(); len(missing) > 0 {
		t.Fatalf("the story lacks %v", missing)
	}
	s.keepSessions()
	s.Stop()
	if !t.Failed() {
		f.pack(path)
	}
}

func (s *story) export(into *fixture) {
	into.write(accountsFile, s.dee.Get(accounts+"/export?ids="+deesAccounts()).Want(200).Body)
	into.write(checkpointFile, s.ada.Get("/api/v1/history/checkpoint").Want(200).Body)
	into.write(publicKeyFile, s.ada.Get("/api/v1/history/key").Want(200).Body)
	into.write(exportFile, s.ada.Get("/api/v1/history/export").Want(200).Body)
}

// keepSessions is the one thing done behind the server's back. NATS drops a session
// 90 days after it was written by the machine's clock, which a test cannot set.
func (s *story) keepSessions() {
	js := s.Storage.Bus.JetStream
	stream, err := js.Stream(s.T.Context(), "TWOFOLD_SESSIONS")
	must(s.T, err)
	lasting := stream.CachedInfo().Config
	lasting.MaxAge = 0
	_, err = js.UpdateStream(s.T.Context(), lasting)
	must(s.T, err)
}
