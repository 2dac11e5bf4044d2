package route

import (
	"net/http"
	"strconv"

	"github.com/gorilla/mux"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/projections/state"
)

// Request is an HTTP request whose caller has been let in.
type Request struct {
	*http.Request
	Route  *Route
	Caller state.Caller
	// Closing is closed when the server starts to stop. A reply that would go
	// on for ever must end then.
	Closing <-chan struct{}
}

// Var returns a variable of the route's path.
func (r *Request) Var(name string) string { return mux.Vars(r.Request)[name] }

// ID returns a variable as an ID, or 0, which nothing has.
func ID[T ~int64](r *Request, name string) T {
	id, err := strconv.ParseInt(r.Var(name), 10, 64)
	if err != nil {
		return 0
	}
	return T(id)
}

// OnThisMachine reports whether the request names a loopback host, and shows no
// sign of having come through a proxy.
func (r *Request) OnThisMachine() bool {
	for _, header := range []string{"Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip"} {
		if r.Header.Get(header) != "" {
			return false
		}
	}
	return config.IsLoopback(r.Host)
}
