package audit_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/services/audit"
)

// world does random things through the API, and notes what it then answers.
type world struct {
	team
	random   *rand.Rand
	people   []*apiclient.Person // living, Ada first
	joined   int
	accounts int
}

func (w *world) someone() *apiclient.Person { return w.people[w.random.IntN(len(w.people))] }

func (w *world) flip(chance float64) bool { return w.random.Float64() < chance }

func (w *world) expiry(fields apiclient.Fields) apiclient.Fields {
	if w.flip(0.5) {
		fields["expires_at"] = w.Clock.Now().Add(time.Duration(1+w.random.IntN(8)) * time.Second).Format(time.RFC3339)
	}
	return fields
}

// act makes one commit at most. Many of its requests are refused, as they should be.
func (w *world) act() {
	who, other := w.someone(), w.someone()
	account := "/api/v1/twofaccounts/" + strconv.Itoa(1+w.random.IntN(w.accounts+1))
	if own := who.Get("/api/v1/twofaccounts").Want(200).At("#.id").Array(); len(own) > 0 {
		account = "/api/v1/twofaccounts/" + own[w.random.IntN(len(own))].String()
	}
	switch step := w.random.IntN(20); {
	case step == 0 || len(w.people) < 3:
		w.joined++
		w.people = append(w.people, w.Register("Guest"+strconv.Itoa(w.joined)))
	case step == 1 && who != w.ada:
		w.ada.Delete(who.Path("")).Want(204)
		w.people = slices.DeleteFunc(w.people, func(p *apiclient.Person) bool { return p == who })
	case step == 2 && who != w.ada:
		w.ada.Patch(who.Path("/promote"), apiclient.Fields{"is_admin": w.flip(0.6)}).Want(200)
	case step == 3:
		makeAuditor(w.ada, who, w.flip(0.6))
	case step == 4:
		who.Put("/user", apiclient.Fields{"name": fmt.Sprint("Name", w.random.Int32()), "email": who.Email, "password": who.Password}).Want(200)
	case step == 5:
		w.ada.Set("enableSharing", w.flip(0.75))
	case step == 6:
		w.ada.Set("enableAllUsersSharingScope", w.flip(0.6))
	case step == 7:
		w.ada.Set("restrictList", fmt.Sprintf("guest%d@example.org", w.random.IntN(9)))
	case step <= 10:
		addAccount(who.Client, "Service")
		w.accounts++
	case step <= 14:
		who.Post(account+"/shares", w.expiry(apiclient.Fields{"user_ids": []int64{other.ID}}))
	case step == 15:
		who.Post(account+"/shares/all", w.expiry(apiclient.Fields{}))
	case step == 16:
		who.Delete(account + "/shares")
	case step == 17:
		who.Patch(account+"/owner", apiclient.Fields{"new_owner_id": other.ID, "confirm_password": who.Password})
	case step == 18:
		who.Delete(account)
	default:
		who.Get(account + "/otp")
	}
}

// observe asks the live API, as each user, for all that a snapshot holds.
func (w *world) observe() audit.Snapshot {
	listed := w.ada.Get("/api/v1/users").Want(200)
	live := audit.Snapshot{Position: eventlog.Position(listed.Position()), Time: new(w.Clock.Now()), Settings: map[string]json.RawMessage{}, Access: []audit.Access{}}
	if err := json.Unmarshal(listed.Body, &live.Users); err != nil {
		w.T.Fatal(err)
	}
	for _, setting := range w.ada.Get("/api/v1/settings").Want(200).At("@this").Array() {
		live.Settings[setting.Get("key").String()] = json.RawMessage(setting.Get("value").Raw)
	}
	owners, recipients := map[events.AccountID]events.UserID{}, map[events.AccountID][]events.UserID{}
	for _, person := range w.people {
		for _, account := range person.Get("/api/v1/twofaccounts").Want(200).At("@this").Array() {
			if id := events.AccountID(account.Get("id").Int()); account.Get("is_borrowed").Bool() {
				recipients[id] = append(recipients[id], events.UserID(person.ID))
			} else {
				owners[id] = events.UserID(person.ID)
			}
		}
	}
	for _, id := range slices.Sorted(maps.Keys(owners)) {
		live.Access = append(live.Access, audit.Access{Account: id, Owner: owners[id], Users: append([]events.UserID{}, recipients[id]...)})
	}
	return live
}

// expect compares the past with what was live, apart from what is erased since.
func (w *world) expect(at string, live audit.Snapshot) {
	for i, user := range live.Users {
		if !slices.ContainsFunc(w.people, func(p *apiclient.Person) bool { return p.ID == int64(user.ID) }) {
			live.Users[i].Name, live.Users[i].Email, live.Users[i].Erased = nil, nil, true
		}
	}
	want, err := json.Marshal(live)
	if err != nil {
		w.T.Fatal(err)
	}
	if w.ada.Get("/api/v1/history/state?at="+at).Want(200).Has("@this", string(want)); w.T.Failed() {
		w.T.FailNow()
	}
}

func TestThePastIsWhatTheLiveAPIAnswered(t *testing.T) {
	for seed := range uint64(2) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			w := &world{team: team{Server: twofoldtest.Start(t)}, random: rand.New(rand.NewPCG(seed, 0))}
			w.ada = w.Register("Ada")
			w.people = []*apiclient.Person{w.ada}
			byPosition, byTime := []audit.Snapshot{w.observe()}, []audit.Snapshot{}
			w.ada.Set("enableSharing", true)
			for len(byPosition) < 100 {
				if live := w.observe(); int(live.Position) > len(byPosition) {
					byPosition = append(byPosition, live)
				} else {
					byTime = append(byTime, live) // nothing was committed, but shares may have expired
				}
				w.Clock.Advance(time.Second)
				w.act()
			}
			shared := 0
			for i, live := range byPosition {
				w.expect(strconv.Itoa(i+1), live)
				for _, access := range live.Access {
					shared += len(access.Users)
				}
			}
			for _, live := range byTime {
				w.expect(live.Time.Format(time.RFC3339), live)
			}
			if shared == 0 || len(w.people) > w.joined {
				t.Errorf("this history has %d shares and deleted %d users, so it shows too little", shared, w.joined+1-len(w.people))
			}
		})
	}
}

func TestAShareExpiresBetweenCommits(t *testing.T) {
	all := startTeam(t)
	expiry := all.Clock.Now().Add(time.Minute)
	all.bo.Post(addAccount(all.bo.Client, "Forge")+"/shares", apiclient.Fields{"user_ids": []int{3}, "expires_at": expiry.Format(time.RFC3339)}).Want(201)
	all.Clock.Advance(2 * time.Minute)
	for at, access := range map[string]string{
		expiry.Add(-time.Second).Format(time.RFC3339): `[{"account":1,"owner":2,"users":[3]}]`,
		expiry.Format(time.RFC3339):                   `[{"account":1,"owner":2,"users":[]}]`,
		"":                                            `[{"account":1,"owner":2,"users":[]}]`,
		"2000-01-01":                                  `[]`,
		"0":                                           `[]`,
	} {
		all.ada.Get("/api/v1/history/state?at="+at).Want(200).Has("access", access)
	}
}
