package edge

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"net/http"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/route"
)

// A large upload gets longer than the server's usual time to arrive.
const uploadTimeout = 5 * time.Minute

// pipeline is what happens to every request for one route.
type pipeline struct {
	route     *route.Route
	admit     route.Handler
	fail      func(http.ResponseWriter, *route.Request, error)
	observers []route.Observer
	faults    *faultLog
	requests  *requestLog
	closing   <-chan struct{}
}

func (p pipeline) admitting(admit route.Handler) http.Handler {
	p.admit = admit
	return &p
}

func (p *pipeline) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	out := &reply{ResponseWriter: w}
	request := &route.Request{Request: r, Route: p.route, Closing: p.closing}
	if p.route.Access != route.Open {
		out.id = identify(w, r)
		defer p.requests.note(request, out, time.Now())
	}
	err := p.serve(out, request)
	if err == nil {
		return
	}
	p.faults.note(request, out.id, err)
	if out.status != 0 {
		panic(http.ErrAbortHandler) // so that half a reply cannot pass for a whole one
	}
	for _, observer := range p.observers {
		observer.Failed(request, err)
	}
	if refused, ok := errors.AsType[*refusal.Error](err); ok && (refused.RetryAfter > 0 || refused.Kind == refusal.Unavailable) {
		w.Header().Set("Retry-After", strconv.Itoa(max(1, int(math.Ceil(refused.RetryAfter.Seconds())))))
	}
	p.fail(out, request, err)
}

func (p *pipeline) serve(w *reply, r *route.Request) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	if p.route.Access == route.Open {
		return p.route.Handle(w, r)
	}
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	limit := cmp.Or(p.route.MaxBody, route.DefaultMaxBody)
	if r.ContentLength > limit {
		w.Header().Set("Connection", "close")
		return route.TooLarge(limit)
	}
	ctx, view := state.WithView(r.Context())
	r.Request = r.WithContext(ctx)
	r.Body = http.MaxBytesReader(w.ResponseWriter, r.Body, limit)
	w.request, w.view = r, view
	if err := p.admit(w, r); err != nil {
		return err
	}
	if limit > route.DefaultMaxBody {
		deadlines, until := http.NewResponseController(w), time.Now().Add(uploadTimeout)
		if err := errors.Join(deadlines.SetReadDeadline(until), deadlines.SetWriteDeadline(until.Add(writeTimeout))); err != nil {
			return err
		}
	}
	return p.route.Handle(w, r)
}

// reply tells an authenticated caller which position of the log it reflects.
type reply struct {
	http.ResponseWriter
	request *route.Request
	view    *state.View
	id      string
	status  int // 0 until the reply has started
}

func (w *reply) WriteHeader(status int) {
	if w.view != nil && w.request.Caller.Actor != events.Anonymous {
		if position, known := w.view.Position(); known {
			w.Header().Set("Twofold-Position", strconv.FormatUint(uint64(position), 10))
		}
	}
	w.status = status
	w.ResponseWriter.WriteHeader(status)
}

func (w *reply) Write(body []byte) (int, error) {
	if w.status == 0 {
		w.WriteHeader(http.StatusOK)
	}
	return w.ResponseWriter.Write(body)
}

// Unwrap lets [http.ResponseController] flush and set deadlines.
func (w *reply) Unwrap() http.ResponseWriter { return w.ResponseWriter }
