package cluster_test

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pquerna/otp/hotp"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/await"
)

// retryPause keeps a client that is turned away from spinning.
const retryPause = 20 * time.Millisecond

// workload is clients that call as fast as they are answered. Even ones use the
// first node, and odd ones the second.
type workload struct {
	*site
	*history
	// down keeps clients from the port of a killed node, which is no longer its.
	down [2]atomic.Bool
	// parted is set once a link has been cut or a process paused.
	parted atomic.Bool
	stop   func()
}

func (s *site) load(clients int, seed uint64, choose func(*rand.Rand) call) *workload {
	ctx, cancel := context.WithCancel(s.t.Context())
	var running sync.WaitGroup
	w := &workload{site: s, history: newHistory(), stop: func() { cancel(); running.Wait() }}
	s.t.Cleanup(w.stop)
	for client := range clients {
		random := rand.New(rand.NewPCG(seed, uint64(client)))
		running.Go(func() {
			for ctx.Err() == nil {
				if w.down[client%2].Load() || !w.perform(client, choose(random)) {
					<-time.After(retryPause)
				}
			}
		})
	}
	return w
}

func anyCall(random *rand.Rand) call {
	someone := func() events.UserID { return ada + events.UserID(random.IntN(3)) }
	recipient, account := bo+events.UserID(random.IntN(2)), events.AccountID(1+random.IntN(accounts))
	switch verb := []verb{promote, demote, share, revoke, reveal, reveal, reveal, listAdmins, listShares}[random.IntN(9)]; verb {
	case promote, demote:
		return call{verb: verb, by: someone(), user: someone()}
	case reveal:
		return call{verb: verb, by: someone(), account: account}
	case listAdmins:
		return call{verb: verb, by: di}
	default:
		return call{verb: verb, by: ada, user: recipient, account: account}
	}
}

// perform makes a call and records it, unless the node says that it did nothing.
func (w *workload) perform(client int, c call) (answered bool) {
	r := record{call: c, client: client, began: w.now()}
	reply := send(w.scripts[client%2][c.by], c)
	r.mayBeStale = w.parted.Load()
	switch {
	case reply.Status == 0, bytes.Contains(reply.Body, outcomeUnknown):
		if !c.isQuery() {
			w.add(r)
		}
		return false
	case reply.Status == http.StatusServiceUnavailable:
		return false
	case reply.Status >= http.StatusBadRequest && reply.Status != http.StatusForbidden:
		w.t.Errorf("%+v: status %d: %s", c, reply.Status, reply.Body)
		return false
	}
	r.answer = w.read(c, reply)
	r.position, _ = strconv.ParseUint(reply.Header.Get("Twofold-Position"), 10, 64) // zero matches no commit
	w.add(r)
	return true
}

func send(script *apiclient.Client, c call) apiclient.Reply {
	account := fmt.Sprintf("/api/v1/twofaccounts/%d", c.account)
	switch c.verb {
	case promote, demote:
		return script.Patch(fmt.Sprintf("/api/v1/users/%d/promote", c.user), fields{"is_admin": c.verb == promote})
	case share:
		return script.Post(account+"/shares", fields{"user_ids": []events.UserID{c.user}})
	case revoke:
		return script.Delete(fmt.Sprintf("%s/shares/%d", account, c.user))
	case reveal:
		return script.Get(account + "/otp")
	case listShares:
		return script.Get(account + "/shares")
	default:
		return script.Get("/api/v1/users")
	}
}

func (w *workload) read(c call, reply apiclient.Reply) answer {
	got := answer{status: reply.Status}
	if c.verb == reveal && reply.Status == http.StatusOK {
		got.counter = reply.At("counter").Int() - 1
		if want, err := hotp.GenerateCode(secret, uint64(got.counter)); err != nil || reply.At("password").String() != want {
			w.t.Errorf("%s is not the code of counter %d", reply.Body, got.counter)
		}
	}
	if listed, lists := map[verb]string{listAdmins: "#(is_admin==true)#.id", listShares: "specific_users.#.id"}[c.verb]; lists {
		for _, id := range reply.At(listed).Array() {
			got.users = got.users.with(events.UserID(id.Int()))
		}
	}
	return got
}

// awaitCodes waits until each of the nodes has answered that many new reveals.
func (w *workload) awaitCodes(count int, nodes ...int) {
	w.t.Helper()
	since := w.now()
	for _, node := range nodes {
		await.Until(w.t, fmt.Sprintf("node %d gives codes", node), func() bool {
			return w.count(func(r record) bool { return r.client%2 == node && r.began > since && r.revealed() }) >= count
		})
	}
}
