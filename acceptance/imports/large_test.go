package imports_test

import (
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"testing"

	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/services/imports"
)

// commitsOfAccounts counts the commits that created accounts.
func commitsOfAccounts(server *twofoldtest.Server) int {
	commits := map[uint64]bool{}
	for _, recorded := range server.Events() {
		if _, is := recorded.Event.(events.AccountCreated); is {
			commits[recorded.ID.Position] = true
		}
	}
	return len(commits)
}

func TestImportsThatRunAtOnceMakeNoDuplicates(t *testing.T) {
	server, ada := start(t)
	const count = 600
	replies := make([]apiclient.Reply, 3)
	var importing sync.WaitGroup
	for i := range replies {
		importing.Go(func() { replies[i] = ada.Post(save, numbered(count)) })
	}
	importing.Wait()

	var imported, duplicates int64
	for _, reply := range replies {
		imported, duplicates = imported+reply.Want(http.StatusOK).At("imported").Int(), duplicates+reply.At("duplicates").Int()
	}
	if commits := commitsOfAccounts(server); imported != count || duplicates != 2*count || commits < 2 {
		t.Errorf("%d imported and %d duplicates, in %d commits", imported, duplicates, commits)
	}
	ada.Get(accounts).Has("#", "600").Has("599.account", `"user599"`)
}

// firstCommitOnly is a request whose client goes away once a commit is recorded.
type firstCommitOnly struct {
	context.Context
	gone func() bool
}

func (c firstCommitOnly) Done() <-chan struct{} {
	if !c.gone() {
		return nil
	}
	done := make(chan struct{})
	close(done)
	return done
}

func TestAnInterruptedImportCanBeRepeated(t *testing.T) {
	var service *imports.Service
	server, ada := start(t, twofoldtest.Wiring(fx.Populate(&service)))
	entries := make([]aegisEntry, 300)
	for i := range entries {
		entries[i] = aegisEntry{name: strconv.Itoa(i), group: "Group " + strconv.Itoa(i%2)}
	}
	entries[0].icon, entries[299].icon = svg("first"), svg("last")
	request, caller := aegis(entries...), callerOf(server, ada)
	file, err := service.Read(t.Context(), caller, []byte(request["payload"].(string)), "")
	if err != nil {
		t.Fatal(err)
	}

	// One commit holds the icons, and the next the first accounts.
	cutOff := server.Storage.Log.Known() + 2
	report, err := service.Save(firstCommitOnly{context.Background(), func() bool { return server.Storage.Log.Known() >= cutOff }}, caller, file)
	if err == nil || report.Imported == 0 || report.Imported == len(entries) {
		t.Fatalf("the import was not interrupted midway: %d imported, %v", report.Imported, err)
	}

	server.Restart()
	ada.Post(save, request).Has("imported", strconv.Itoa(len(entries)-report.Imported)).Has("duplicates", strconv.Itoa(report.Imported))
	ada.Get("/api/v1/groups").Has("#.twofaccounts_count", "[300,150,150]")
	server.Get("/storage/icons/" + ada.Get(accounts).At("299.icon").String()).Says(`id="last"`)
	if stored := twofoldtest.EventsOf[events.IconStored](server); len(stored) != 2 {
		t.Errorf("%d icons were stored, want 2", len(stored))
	}
}

func TestTheLongestEntriesFitTheirCommits(t *testing.T) {
	_, ada := start(t)
	// Each of these characters takes six bytes as JSON.
	long := strings.Repeat("<", 900)
	for name, file := range map[string]func(i int) string{
		"names": func(i int) string { return uri(fmt.Sprintf("%s:%s%d", long, long, i)) },
		"URIs":  func(i int) string { return uri(strconv.Itoa(i)) + "&note=" + strings.Repeat("<", 4000) },
	} {
		uris := make([]string, 80)
		for i := range uris {
			uris[i] = file(i)
		}
		t.Run(name, func(t *testing.T) {
			ada.In(t).With("User-Agent", long).Post(save, lines(uris...)).Want(http.StatusOK).Has("imported", "80")
		})
	}
}
