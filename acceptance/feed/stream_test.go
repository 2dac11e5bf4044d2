package feed_test

import (
	"bufio"
	"context"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/twofoldtest"
)

// stream reads some server-sent events after an ID, and hangs up.
func stream(t *testing.T, s *twofoldtest.Server, token, after string, count int) (ids []string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, s.URL()+"/api/v1/events/stream", nil)
	must(t, err)
	request.Header.Set("Authorization", "Bearer "+token)
	request.Header.Set("Last-Event-ID", after)
	response, err := http.DefaultClient.Do(request)
	must(t, err)
	defer response.Body.Close()
	for lines := bufio.NewScanner(response.Body); len(ids) < count; {
		if !lines.Scan() {
			t.Fatalf("the stream (%s) ended after %d of %d events: %v", response.Status, len(ids), count, lines.Err())
		}
		if data, isData := strings.CutPrefix(lines.Text(), "data: "); isData {
			ids = append(ids, parse(t, []byte(data)).ID())
		}
	}
	return ids
}

func TestAStreamReaderGetsEveryEventInOrder(t *testing.T) {
	t.Parallel()
	s := twofoldtest.Start(t)
	token := s.Register("ada").NewToken()
	got := stream(t, s, token, "0-0", 1)
	resume := func(count int) { got = append(got, stream(t, s, token, got[len(got)-1], count)...) }
	for _, upheaval := range upheavals(s) {
		upheaval()
		whileWriting(t, s, func() {
			for range 3 {
				resume(25) // which ends inside a commit
			}
		})
	}
	want := logged(s)
	resume(len(want) - len(got))
	same(t, got, want)
}

func TestAsyncAPIIsServedToAnyone(t *testing.T) {
	t.Parallel()
	twofoldtest.Start(t).Get("/asyncapi.yaml").Want(200).Says("asyncapi: 3.0.0").Says("address: twofold.events.user.promoted")
}
