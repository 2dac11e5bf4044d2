package gate

import (
	"net/http"
	"strconv"
	"strings"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/throttle"
	"github.com/twofold/twofold/services/edge/route"
)

// limiter counts calls on this node. Users and addresses are kept apart, so that
// a flood of strangers cannot crowd the users out.
type limiter struct {
	limits                      config.Limits
	users, importers, strangers *throttle.Local[string]
}

func newLimiter(limits config.Limits, clock clockwork.Clock) limiter {
	return limiter{limits, throttle.NewLocal[string](clock), throttle.NewLocal[string](clock), throttle.NewLocal[string](clock)}
}

// spend counts every call to the API, and whatever a stranger posts elsewhere.
func (l limiter) spend(w http.ResponseWriter, r *route.Request) error {
	stranger := r.Caller.Actor == events.Anonymous
	if counted := r.Route.InAPI() || (stranger && r.Method != http.MethodGet); !counted || l.limits.API == 0 {
		return nil
	}
	counts, key, limit := l.users, string(r.Caller.Actor), l.limits.API
	switch {
	case stranger:
		counts, key = l.strangers, throttle.Network(r.Caller.Client.Address)
	case importing(r):
		counts, limit = l.importers, limit+l.limits.Import
	}
	remaining, err := counts.Spend(key, limit)
	TellLimit(w, limit, remaining)
	return err
}

// importing recognises 2FAuth's import page, which saves accounts one by one.
func importing(r *route.Request) bool {
	return r.Method == http.MethodPost && r.Route.Path == route.APIPrefix+"/twofaccounts" && strings.HasSuffix(r.Referer(), "account/import")
}

// TellLimit sets the headers that say how many calls are left this minute.
func TellLimit(w http.ResponseWriter, limit, remaining int) {
	w.Header().Set("X-Ratelimit-Limit", strconv.Itoa(limit))
	w.Header().Set("X-Ratelimit-Remaining", strconv.Itoa(remaining))
}
