package edge

import (
	"cmp"
	"encoding/binary"
	"encoding/hex"
	"log/slog"
	mathrand "math/rand/v2"
	"net/http"
	"strings"
	"time"

	"github.com/twofold/twofold/services/edge/route"
)

const (
	requestIDHeader = "X-Request-Id"
	// statusClientGone is what proxies log for a caller who did not wait.
	statusClientGone = 499
)

// Meter hears of each request that has been answered.
type Meter interface {
	Answered(route string, status int, took time.Duration)
}

// Measure tells a meter of every request but those of open routes. It must be
// called before the router serves.
func (r *Router) Measure(meter Meter) { r.requests.meter = meter }

// requestLog gives requests their IDs, and logs and counts them. Like faultLog
// it names the route, and never the path, caller or input.
type requestLog struct {
	log   *slog.Logger
	meter Meter
}

// identify keeps a proxy's ID if it is hexadecimal, as a UUID is. Any other
// text would let a caller write to the log.
func identify(w http.ResponseWriter, r *http.Request) string {
	id := r.Header.Get(requestIDHeader)
	if len(id) < 16 || len(id) > 64 || strings.Trim(id, "0123456789abcdefABCDEF-") != "" {
		var random [8]byte
		binary.BigEndian.PutUint64(random[:], mathrand.Uint64()) //nolint:gosec // an ID is no secret
		id = hex.EncodeToString(random[:])
	}
	w.Header()[requestIDHeader] = []string{id}
	return id
}

func (l *requestLog) note(r *route.Request, w *reply, began time.Time) {
	took, status := time.Since(began), cmp.Or(w.status, http.StatusOK)
	if status >= http.StatusInternalServerError && r.Context().Err() != nil {
		status = statusClientGone
	}
	if l.meter != nil {
		l.meter.Answered(r.Route.Name, status, took)
	}
	if l.log.Enabled(r.Context(), slog.LevelDebug) {
		l.log.Debug("answered a request", "request", w.id, "route", r.Route.Name, "status", status, "took", took)
	}
}
