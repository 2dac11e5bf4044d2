package audit_test

import (
	"bufio"
	"context"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"
	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/audit"
)

type stream struct {
	t     testing.TB
	lines *bufio.Scanner
}

// listen returns once the stream's first heartbeat shows it to be open.
func listen(reader *apiclient.Client, query string) stream {
	t := reader.T
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, reader.Base()+"/api/v1/events/stream?"+query, nil)
	if err != nil {
		t.Fatal(err)
	}
	request.Header = reader.Header.Clone()
	reply, err := reader.HTTP.Do(request)
	if err != nil || reply.StatusCode != http.StatusOK || reply.Header.Get("Content-Type") != "text/event-stream" {
		t.Fatalf("opening a stream: %v (%v)", reply, err)
	}
	t.Cleanup(func() { _ = reply.Body.Close() })
	s := stream{t, bufio.NewScanner(reply.Body)}
	s.skipTo(":")
	return s
}

// skipTo returns the rest of the next line with a prefix, or false at the end.
func (s stream) skipTo(prefix string) (string, bool) {
	s.t.Helper()
	for s.lines.Scan() {
		if rest, found := strings.CutPrefix(s.lines.Text(), prefix); found {
			return rest, true
		}
	}
	if err := s.lines.Err(); err != nil {
		s.t.Fatalf("the stream did not end in good order: %v", err)
	}
	return "", false
}

// next returns the ID of the next event, or "" at the end.
func (s stream) next() string {
	s.t.Helper()
	id, _ := s.skipTo("id: ")
	if data, _ := s.skipTo("data: "); gjson.Get(data, "id").String() != id {
		s.t.Fatalf("event %s carries %s", id, data)
	}
	return id
}

func TestAReaderThatResumesGetsEveryEventInOrder(t *testing.T) {
	all := startTeam(t)
	script := all.ada.Script()
	var got []string
	for round := range 4 {
		reader := script
		if round > 0 {
			reader = script.With("Last-Event-ID", got[len(got)-1])
		}
		s := listen(reader, "after=0-0")
		all.record(slices.Repeat([]events.Event{events.UserVisited{User: 1}}, 300)...)
		for range 200 { // stops within a commit
			got = append(got, s.next())
		}
		if round == 1 {
			all.Restart()
		}
	}
	want := all.Events()
	for s := listen(script, "after="+got[len(got)-1]); len(got) < len(want); {
		got = append(got, s.next())
	}
	if !slices.EqualFunc(got, want, func(id string, r events.Recorded) bool { return id == r.ID.String() }) {
		t.Errorf("got %v, want each of the log's %d events in order", got, len(want))
	}
}

func TestAStreamFiltersAndBeats(t *testing.T) {
	all := startTeam(t)
	s := listen(all.ada.Client, "type=auditor.toggled&user=3")
	all.Clock.Advance(audit.Heartbeat)
	if _, beat := s.skipTo(":"); !beat {
		t.Fatal("the stream ended instead of beating")
	}
	makeAuditor(all.ada, all.bo, true)
	makeAuditor(all.ada, all.cy, true)
	if data, _ := s.skipTo("data: "); gjson.Get(data, "data").Raw != `{"user":3,"enabled":true}` {
		t.Errorf("got %s, want Cy's new role", data)
	}
}

func TestAStreamEndsWithItsReadersRightOrTheServer(t *testing.T) {
	for name, end := range map[string]func(team){
		"the role taken":     func(all team) { makeAuditor(all.ada, all.bo, false) },
		"the user deleted":   func(all team) { all.ada.Delete(all.bo.Path("")).Want(204) },
		"the token revoked":  func(all team) { all.ada.Delete(all.bo.Path("/pats")).Want(204) },
		"the server stopped": func(all team) { all.Stop() },
	} {
		t.Run(name, func(t *testing.T) {
			all := startTeam(t)
			makeAuditor(all.ada, all.bo, true)
			s := listen(all.bo.Script(), "type=user.deleted,user.demoted,tokens.revoked")
			end(all)
			if id := s.next(); id != "" {
				t.Errorf("event %s was sent after the right had ended", id)
			}
		})
	}
}

func TestAStreamRefusesWhatItCannotDo(t *testing.T) {
	all := startTeam(t)
	const path = "/api/v1/events/stream"
	all.ada.Get(path + "?order=desc").Refuses("order")
	all.ada.Get(path + "?after=999-0").Refuses("after")
	all.ada.With("Last-Event-ID", "soon").Get(path).Refuses("Last-Event-ID")
	for range 32 {
		listen(all.ada.Client, "")
	}
	all.ada.Get(path).Want(429)
}

func TestAStalledReaderHoldsUpNobody(t *testing.T) {
	var service *audit.Service
	all := startTeam(t, twofoldtest.Wiring(fx.Populate(&service)))
	stalled := make(chan struct{})
	go func() {
		_ = service.Stream(t.Context(), state.Operator, history.Filter{}, func(found []envelope.Envelope) error {
			if len(found) > 0 {
				close(stalled)
				<-t.Context().Done()
			}
			return t.Context().Err()
		})
	}()
	<-stalled
	s := listen(all.ada.Client, "type=auditor.toggled")
	if err := all.Workers.Rebuild(t.Context()); err != nil {
		t.Fatal(err)
	}
	makeAuditor(all.ada, all.bo, true)
	if s.next() == "" {
		t.Error("the other reader's stream ended")
	}
}
