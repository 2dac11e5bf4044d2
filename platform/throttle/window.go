// Package throttle limits how often something may happen in a minute: on all
// nodes together with a [Guard], or cheaply on each with a [Local].
package throttle

import (
	"math"
	"net/netip"
	"time"

	"github.com/twofold/twofold/platform/refusal"
)

// period is how long a count lasts, from the first call that it counts.
const period = time.Minute

type window struct {
	Count int       `json:"count"`
	Ends  time.Time `json:"ends"`
}

// spend counts one call, unless the limit has been reached.
func (w window) spend(now time.Time, limit int, what string) (window, error) {
	if !now.Before(w.Ends) {
		w = window{Ends: now.Add(period)}
	}
	if w.Count >= limit {
		wait := w.Ends.Sub(now)
		refused := refusal.Newf(refusal.TooMany, "Too many %s. Try again in %.0f s.", what, math.Ceil(wait.Seconds()))
		refused.RetryAfter = wait
		return w, &Exceeded{Limit: limit, refused: refused}
	}
	w.Count++
	return w, nil
}

// Exceeded is the refusal of a call over a limit.
type Exceeded struct {
	Limit   int
	refused *refusal.Error
}

func (e *Exceeded) Error() string { return e.refused.Message }

// Unwrap returns a refusal of the kind TooMany.
func (e *Exceeded) Unwrap() error { return e.refused }

// Network returns what an address is counted as: itself or, since one
// subscriber has all of it, its IPv6 /64.
func Network(address string) string {
	if ip, err := netip.ParseAddr(address); err == nil && ip.Is6() {
		return netip.PrefixFrom(ip, 64).Masked().String()
	}
	return address
}
