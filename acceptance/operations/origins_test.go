package operations_test

import (
	"net/http"
	"testing"

	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestAnExtensionMayCallTheAPIAlone(t *testing.T) {
	t.Parallel()
	const allowed = "Access-Control-Allow-Origin"
	server := twofoldtest.Start(t)
	extension := server.Register("Ada").Script().With("Origin", "moz-extension://made-up")
	for _, path := range []string{"/api/v1/user", "//api/v1/user", "/api/v1/user/"} {
		preflight, reply := extension.Do(http.MethodOptions, path, nil).Want(204), extension.Get(path).Want(200)
		for _, header := range []http.Header{preflight.Header, reply.Header} {
			if header.Get(allowed) != "*" || header.Get("Access-Control-Allow-Credentials") != "" {
				t.Errorf("%s answers with %v", path, header)
			}
		}
	}
	if origin := extension.Get("/login").Header.Get(allowed); origin != "" {
		t.Errorf("a page is open to %s", origin)
	}
}
