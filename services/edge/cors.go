package edge

import (
	"cmp"
	"net/http"
	"strings"
)

// allowAnyOrigin lets browser extensions call the API with a token. Cookies are
// never allowed across origins, so no other site can read a signed-in reply.
func allowAnyOrigin(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasPrefix(r.URL.Path, "/api/") {
			next.ServeHTTP(w, r)
			return
		}
		header := w.Header()
		header.Set("Access-Control-Allow-Origin", "*")
		if r.Method != http.MethodOptions {
			if r.Header.Get("Origin") != "" {
				header.Set("Access-Control-Expose-Headers", "Retry-After, Twofold-Notice, Twofold-Position, X-RateLimit-Limit, X-RateLimit-Remaining, X-Request-Id")
			}
			next.ServeHTTP(w, r)
			return
		}
		header.Set("Access-Control-Allow-Methods", "GET, POST, PUT, PATCH, DELETE")
		// Named one by one, because "*" does not cover Authorization.
		header.Set("Access-Control-Allow-Headers", cmp.Or(r.Header.Get("Access-Control-Request-Headers"), "Authorization, Content-Type, X-Requested-With"))
		header.Set("Access-Control-Max-Age", "7200")
		header.Set("Vary", "Access-Control-Request-Headers")
		w.WriteHeader(http.StatusNoContent)
	})
}
