package web_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/projections/state"
)

func BenchmarkUsersPageWith10000Users(b *testing.B) {
	server := twofoldtest.Start(b)
	ada := server.Register("Ada")
	var everyone []events.Event
	for id := events.UserID(2); id <= 10_000; id++ {
		profile := events.Profile{Name: fmt.Sprintf("Member %d", id), Email: fmt.Sprintf("member%d@example.org", id)}
		everyone = append(everyone, events.UserRegistered{User: id, Sealed: events.Seal(events.Registration{Profile: profile})})
	}
	for batch := range slices.Chunk(everyone, 500) {
		if err := server.Writer.Run(b.Context(), state.System, registrations(batch)); err != nil {
			b.Fatal(err)
		}
	}
	server.Settle()
	for query, shown := range map[string]string{"page=1": "10,000 users", "page=200": "Member 10000", "q=77@": "100 users"} {
		b.Run(query, func(b *testing.B) {
			for b.Loop() {
				ada.In(b).Get("/admin/users?" + query).Says(shown)
			}
		})
	}
}

// registrations spares the benchmark a password hash and a commit for each user.
type registrations []events.Event

func (r registrations) Decide(state.Moment) ([]events.Event, error) { return r, nil }
