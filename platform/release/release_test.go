package release

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/twofold/twofold/platform/outbound"
)

// latest asks a server that gives one answer; headers are name, value, name, value.
func latest(t *testing.T, status int, body string, headers ...string) (Release, error) {
	t.Helper()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		for i := 0; i+1 < len(headers); i += 2 {
			w.Header().Set(headers[i], headers[i+1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}))
	defer server.Close()
	client, err := outbound.New(outbound.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return New(server.URL, client).Latest(t.Context())
}

func TestTheHighestStableReleaseWins(t *testing.T) {
	for body, want := range map[string]Release{
		`{"tag_name":"v1.2.3","html_url":"https://example.org/r"}`: {"1.2.3", "v1.2.3", "https://example.org/r"},
		`{"tag_name":"1.2","html_url":"javascript:x"}`:             {"1.2.0", "1.2", ""},
		`[{"tag_name":"v4.0.0","draft":true},{"tag_name":"v3.0.0","prerelease":true},{"tag_name":"v2.0.0-rc.1"},
		  {"tag_name":"nightly"},{"tag_name":"v1.9.0"},{"tag_name":"1.10.0"},{"tag_name":"v1.2.0"}]`: {"1.10.0", "1.10.0", ""},
	} {
		if got, err := latest(t, http.StatusOK, body); got != want || err != nil {
			t.Errorf("%s: got %+v, %v", body, got, err)
		}
	}
}

func TestFailuresNameTheirCause(t *testing.T) {
	for _, c := range []struct {
		status     int
		body, want string
		headers    []string
	}{
		{404, "", "the release URL is wrong", nil},
		{200, `[]`, "no stable release", nil},
		{200, `{"tag_name":"v2.0.0","prerelease":true}`, "no stable release", nil},
		{200, `<html>`, "neither a release nor", nil},
		{200, `{"message":"hello"}`, "neither a release nor", nil},
		{403, "", "rate limit is reached until 1970-01-01T00:01:00Z", []string{"X-RateLimit-Remaining", "0", "X-RateLimit-Reset", "60"}},
		{403, "", "rate limit", []string{"Retry-After", "60"}},
		{429, "", "rate limit", nil},
		{403, "", "403 Forbidden", nil},
		{503, "", "503 Service Unavailable", nil},
	} {
		if _, err := latest(t, c.status, c.body, c.headers...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestNewer(t *testing.T) {
	for running, want := range map[string]bool{
		"1.9.0": true, "v1.9": true, "v1.10.0-rc.1": true, "v1.9.0-3-gabc1234": true, "v1.9.1-0.20260101000000-abcdefabcdef+dirty": true,
		"1.10.0": false, "v1.10.0+build": false, "v1.10.0-3-gabc1234-dirty": false, "v2.0.0": false,
		"": false, "dev": false, "(devel)": false, "abc1234": false, "0.0.0-dev": false, "v0.0.0-20260101000000-abcdefabcdef": false,
	} {
		if Newer("v1.10.0", running) != want || Newer("1.10.0", running) != want {
			t.Errorf("1.10.0 newer than %q: want %v", running, want)
		}
	}
	if Newer("nightly", "1.0.0") {
		t.Error("what is not a version counted as newer")
	}
}
