package users_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	gocmp "github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
)

// crowd sends random commands, most of them from people who may not.
type crowd struct {
	*rand.Rand
	server *twofoldtest.Server
	people []*apiclient.Person
	// present is who the replies say should exist, and whether as administrator.
	present map[int64]bool
}

func (c *crowd) anyone() *apiclient.Person { return c.people[c.IntN(len(c.people))] }

// someoneLikely favours an administrator, or little would happen.
func (c *crowd) someoneLikely() *apiclient.Person {
	person := c.anyone()
	for tries := 0; tries < 20 && !c.present[person.ID] && c.IntN(10) > 0; tries++ {
		person = c.anyone()
	}
	return person
}

func (c *crowd) step() apiclient.Reply {
	actor, other, on := c.someoneLikely(), c.anyone(), c.IntN(2) == 0
	name := fmt.Sprint("Person", c.IntN(12))
	switch c.IntN(10) {
	case 0, 1:
		person := c.server.NewPerson(name)
		reply := person.Post("/user", person.Form())
		if person.ID = reply.At("id").Int(); reply.Status == 201 {
			c.people, c.present[person.ID] = append(c.people, person), false
		}
		return reply
	case 2, 3:
		reply := actor.Patch(other.Path("/promote"), fields{"is_admin": on})
		if reply.Status == 200 {
			c.present[other.ID] = on
		}
		return reply
	case 4:
		reply := actor.Delete(other.Path(""))
		if reply.Status == 204 {
			delete(c.present, other.ID)
		}
		return reply
	case 5:
		return other.Put("/user", fields{"name": name, "email": name + "@example.org", "password": other.Password})
	case 6:
		return other.Post(tokens, fields{"name": name})
	case 7:
		if on {
			return c.server.Operator().Post("/operator/tokens/purge", fields{"revoked": true, "expired": true})
		}
		return actor.Delete(other.Path("/pats"))
	case 8:
		switches := []string{"enableSharing", "enableAllUsersSharingScope", "restrictRegistration", "custom"}
		return actor.Put(settings+"/"+switches[c.IntN(len(switches))], fields{"value": on})
	default:
		if on {
			return changePassword(other, other.Password, other.Password)
		}
		return other.Put("/api/v1/user/preferences/activeGroup", fields{"value": c.IntN(3)})
	}
}

func (c *crowd) checkInvariants(t *testing.T, s *state.State) {
	t.Helper()
	roles, taken, admins := map[int64]bool{}, map[string]bool{}, 0
	for _, user := range s.Users.All() {
		if taken[user.Name] || taken[user.Email] || s.Keys.Of(user.ID.Subject()) == "" {
			t.Errorf("user %d has someone's name or email, or no key", user.ID)
		}
		roles[int64(user.ID)], taken[user.Name], taken[user.Email] = user.Admin, true, true
		if user.Admin {
			admins++
		}
	}
	if keys := len(maps.Collect(s.Keys.Living())); admins == 0 || keys != len(roles) || !maps.Equal(roles, c.present) {
		t.Errorf("there are %d keys and the roles %v; the replies said %v", keys, roles, c.present)
	}
}

func TestReplayGivesTheStateThatRunningGave(t *testing.T) {
	t.Parallel()
	for seed := range uint64(4) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			server := twofoldtest.Start(t)
			c := &crowd{rand.New(rand.NewPCG(seed, seed)), server, []*apiclient.Person{server.Register("Ada")}, map[int64]bool{1: true}}
			for step := 1; step <= 200 && !t.Failed(); step++ {
				server.Clock.Advance(time.Second)
				if reply := c.step(); reply.Status == 0 || reply.Status >= 500 {
					t.Fatalf("step %d: %d %s", step, reply.Status, reply.Body)
				}
				server.State.Read(func(live *state.State) { c.checkInvariants(t, live) })
				if step%25 == 0 {
					expectReplayToMatch(t, server)
				}
			}
			if deleted := twofoldtest.EventsOf[events.UserDeleted](server); len(deleted) == 0 {
				t.Error("nobody was deleted, so replay never met an erased event")
			}
		})
	}
}

func expectReplayToMatch(t *testing.T, server *twofoldtest.Server) {
	t.Helper()
	replayed := server.Replayed(server.Storage.Log.Known())
	everything := gocmp.Exporter(func(reflect.Type) bool { return true })
	policy := cmpopts.IgnoreTypes(&preferences.Policy{})
	server.State.Read(func(live *state.State) {
		if diff := gocmp.Diff(live, replayed, everything, policy, cmpopts.EquateEmpty()); diff != "" {
			t.Errorf("replay differs (-live +replayed):\n%s", diff)
		}
	})
}
