package vault_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/state"
)

func TestRandomSharingAgreesWithANaiveOracle(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			all := startTeam(t)
			w := &walk{
				team: all, t: t, random: rand.New(rand.NewPCG(seed, 1)), people: []*apiclient.Person{all.ada, all.bo, all.cy},
				model: oracle{now: all.Clock.Now(), sharing: true, allUsers: true, owners: map[account]int64{}, shares: map[grant]time.Time{}},
			}
			for w.steps = range 250 {
				w.step()
				w.compare()
			}
			all.Restart()
			w.compare()
			w.comparePasts()
		})
	}
}

// walk does the same random things to the server and to the oracle.
type walk struct {
	team
	t      *testing.T
	random *rand.Rand
	model  oracle
	// people are by ID. The first is the administrator, who is never deleted.
	people []*apiclient.Person
	steps  int
	pasts  []past
}

type past struct {
	position eventlog.Position
	now      time.Time
	access   map[account][]int64
}

func (w *walk) anyone() *apiclient.Person { return w.people[w.random.IntN(len(w.people))] }

// anyAccount returns an account and someone to act on it, most often its owner.
func (w *walk) anyAccount() (account, *apiclient.Person) {
	ids := slices.Sorted(maps.Keys(w.model.owners))
	a := ids[w.random.IntN(len(ids))]
	if w.random.IntN(8) == 0 {
		return a, w.anyone()
	}
	return a, w.people[slices.IndexFunc(w.people, func(p *apiclient.Person) bool { return p.ID == w.model.owners[a] })]
}

func (w *walk) wait(minutes int) {
	w.Clock.Advance(time.Duration(minutes) * time.Minute)
	w.model.now = w.Clock.Now()
}

func (w *walk) step() {
	switch dice := w.random.IntN(100); {
	case len(w.model.owners) < 3:
		owner := w.anyone()
		w.model.owners[add(owner, nil)] = owner.ID
	case len(w.people) < 4:
		w.people = append(w.people, withToken(w.Server, fmt.Sprint("Newcomer", w.steps)))
	case dice < 2:
		leaver := 1 + w.random.IntN(len(w.people)-1)
		w.ada.Delete(w.people[leaver].Path("")).Want(204)
		w.model.deleteUser(w.people[leaver].ID)
		w.people = slices.Delete(w.people, leaver, leaver+1)
	case dice < 6 || dice < 30 && !w.model.sharing:
		w.model.sharing = !w.model.sharing
		w.ada.Set("enableSharing", w.model.sharing)
	case dice < 16:
		w.model.allUsers = !w.model.allUsers
		w.ada.Set("enableAllUsersSharingScope", w.model.allUsers)
	case dice < 30:
		w.wait(1 + w.random.IntN(2))
	default:
		w.act()
	}
}

func (w *walk) act() {
	a, by := w.anyAccount()
	other := w.anyone()
	body, expiry := fields{"user_ids": []int64{other.ID}}, time.Time{}
	if minutes := w.random.IntN(5); minutes > 1 {
		expiry = w.model.now.Add(time.Duration(minutes) * time.Minute)
		body["expires_at"] = expiry
	}
	switch dice := w.random.IntN(100); {
	case dice < 45:
		by.Post(a.path("/shares"), body).Want(w.model.share(by.ID, a, other.ID, expiry))
	case dice < 62:
		by.Post(a.path("/shares/all"), body).Want(w.model.shareWithAll(by.ID, a, expiry))
	case dice < 76:
		by.Delete(a.path(fmt.Sprint("/shares/", other.ID))).Want(w.model.revoke(by.ID, a, other.ID))
	case dice < 86:
		by.Delete(a.path("/shares")).Want(w.model.revokeAll(by.ID, a))
	case dice < 97:
		w.wait(1) // stays under the limit on transfers
		transfer(by, a, other).Want(w.model.transfer(by.ID, a, other.ID))
	default:
		by.Delete(a.path("")).Want(w.model.deleteAccount(by.ID, a))
	}
}

// compare checks everyone's list, and one person's right to one code.
func (w *walk) compare() {
	for _, person := range w.people {
		want := map[account]string{}
		for a := range w.model.owners {
			if standing := w.model.standing(person.ID, a); standing != "" {
				want[a] = standing
			}
		}
		if got := standings(person); !maps.Equal(got, want) {
			w.t.Fatalf("after step %d, %s has %v, want %v", w.steps, person.Name, got, want)
		}
	}
	if len(w.model.owners) == 0 {
		return
	}
	a, _ := w.anyAccount()
	asker, status := w.anyone(), 200
	if w.model.standing(asker.ID, a) == "" {
		status = 403
	}
	if reply := asker.Get(a.path("/otp")).Want(status); w.steps%25 == 0 {
		w.pasts = append(w.pasts, past{eventlog.Position(reply.Position()), w.model.now, w.model.access(w.people)})
	}
}

func standings(person *apiclient.Person) map[account]string {
	got := map[account]string{}
	for _, item := range person.Get(accounts + "?withSecret=1").Want(200).At("@this").Array() {
		keys := slices.DeleteFunc([]string{"secret", "is_borrowed", "is_shared", "is_shared_with_all"}, func(key string) bool { return !item.Get(key).Exists() })
		got[account(item.Get("id").Int())] += strings.Join(keys, " ")
	}
	return got
}

// comparePasts asks who had access earlier, now that many of those accounts and
// people have been erased.
func (w *walk) comparePasts() {
	for _, then := range w.pasts {
		m, got := state.Moment{State: w.Replayed(then.position), Now: then.now}, map[account][]int64{}
		for _, id := range m.Vault.IDs() {
			found, _ := m.Vault.Get(id)
			for _, user := range append([]events.UserID{found.Owner}, m.Recipients(id)...) {
				got[account(id)] = append(got[account(id)], int64(user))
			}
		}
		if !reflect.DeepEqual(got, then.access) {
			w.t.Errorf("at position %d access was %v, want %v", then.position, got, then.access)
		}
	}
}
