package cluster_test

import (
	"math/rand/v2"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/platform/mail/mailtest"
)

const (
	codePath     = "/api/v1/twofaccounts/1/otp"
	wrongGuesses = 2
)

// The steps share a cluster, because starting one is most of their cost.
func TestTwoNodesActAsOne(t *testing.T) {
	t.Parallel()
	post := mailtest.Start(t, mailtest.Options{})
	s := newSite(t, "LOGIN_THROTTLE="+strconv.Itoa(wrongGuesses),
		"MAIL_HOST="+post.Host(), "MAIL_PORT="+strconv.Itoa(post.Port()), "MAIL_ENCRYPTION=none")
	for i, node := range s.nodes {
		node.Env["MAIL_FROM_NAME"] = strconv.Itoa(i)
	}
	s.open()

	s.expectSharedSignIn()
	s.expectSharedLockout()
	s.expectSharedIcon()
	s.expectSharedRevocation()
	s.expectNeitherToStarve()
	s.expectCutOffNodeToRefuse()
	survivor := s.expectEachMailOnce(post)
	s.expectToLeaveAStrandedServer(survivor)
}

func (s *site) expectSharedSignIn() {
	here := s.visitor(0)
	there := here.In(s.t) // the same cookies
	there.Base = s.nodes[1].URL
	there.Get("/api/v1/user").Want(http.StatusUnauthorized)
	here.Post("/user/login", fields{"email": s.people[ada].Email, "password": s.people[ada].Password}).Want(http.StatusOK)
	there.Get("/api/v1/user").Want(http.StatusOK).Has("name", `"Ada"`)

	address, err := url.Parse(here.Base())
	must(s.t, err)
	copied := s.visitor(0)
	copied.HTTP.Jar.SetCookies(address, here.HTTP.Jar.Cookies(address))
	copied.Get("/api/v1/user").Want(http.StatusOK)
	there.Get("/user/logout").Want(http.StatusOK)
	copied.Get("/api/v1/user").Want(http.StatusUnauthorized)
}

func (s *site) expectSharedLockout() {
	person := s.people[cy]
	for range wrongGuesses {
		s.visitor(0).Post("/user/login", fields{"email": person.Email, "password": "a wrong guess"}).Want(http.StatusUnauthorized)
	}
	s.visitor(1).Post("/user/login", fields{"email": person.Email, "password": person.Password}).Want(http.StatusTooManyRequests)
}

func (s *site) expectSharedIcon() {
	picture := []byte(`<svg xmlns="http://www.w3.org/2000/svg"><circle r="7"/></svg>`)
	name := s.as(bo, 0).Upload("/api/v1/icons", "icon", picture, nil).Want(http.StatusCreated).At("filename").String()
	s.visitor(1).Get("/storage/icons/" + name).Want(http.StatusOK).Says("circle")
	s.as(bo, 0).Delete("/api/v1/icons/" + name).Want(http.StatusNoContent)
	s.visitor(1).Get("/storage/icons/" + name).Want(http.StatusNotFound)
}

func (s *site) expectSharedRevocation() {
	send(s.as(ada, 0), call{verb: share, account: 1, user: bo}).Want(http.StatusCreated)
	s.as(bo, 1).Get(codePath).Want(http.StatusOK)
	send(s.as(ada, 0), call{verb: revoke, account: 1, user: bo}).Want(http.StatusNoContent)
	s.as(bo, 1).Get(codePath).Want(http.StatusForbidden)

	s.as(cy, 0).Get("/api/v1/user").Want(http.StatusOK)
	s.as(ada, 1).Delete(s.people[cy].Path("/pats")).Want(http.StatusNoContent)
	s.as(cy, 0).Get("/api/v1/user").Want(http.StatusUnauthorized)
}

// expectNeitherToStarve uses HOTP codes, since each takes a commit of its own.
func (s *site) expectNeitherToStarve() {
	const busyClients, codes, leastShare = 16, 600, 10
	w := s.load(busyClients, 0, func(*rand.Rand) call { return call{verb: reveal, by: ada, account: 1} })
	for given := 0; given < codes; given += codes / 10 {
		await.Until(s.t, "more codes are given", func() bool { return w.count(record.revealed) > given+codes/10 })
	}
	w.stop()
	all, first := w.count(record.revealed), w.count(func(r record) bool { return r.revealed() && r.client%2 == 0 })
	s.t.Logf("under full load the nodes gave %d and %d HOTP codes in %.1f s", first, all-first, float64(w.now())/1e9)
	if min(first, all-first) < all/leastShare {
		s.t.Error("one node starved")
	}
}

func (s *site) expectCutOffNodeToRefuse() {
	node := s.nodes[0]
	before := s.as(ada, 0).Get(codePath).Want(http.StatusOK).At("counter").Int()
	mend := node.Cut()
	paths := []string{codePath, "/api/v1/twofaccounts?withOtp=1", "/api/v1/twofaccounts/1", "/api/v1/twofaccounts/export?ids=1", "/api/v1/users", "/ready"}
	replies := make([]apiclient.Reply, len(paths))
	var asking sync.WaitGroup
	for i, path := range paths {
		asking.Go(func() { replies[i] = s.scripts[0][ada].Get(path) })
	}
	asking.Wait()
	for _, reply := range replies {
		reply.Want(http.StatusServiceUnavailable).Has("@keys", `["message"]`)
	}
	node.Get("/up").Want(http.StatusOK)
	s.as(ada, 1).Get(codePath).Want(http.StatusOK).Has("counter", strconv.FormatInt(before+1, 10))

	mend()
	s.visitor(0).Get("/ready").Want(http.StatusOK)
	s.as(ada, 0).Get(codePath).Want(http.StatusOK).Has("counter", strconv.FormatInt(before+2, 10))
}

// expectEachMailOnce relies on mail going out in order: once the last has come,
// so has any repeat of an earlier one.
func (s *site) expectEachMailOnce(post *mailtest.Server) (survivor int) {
	mailTo := func(node int, user events.UserID) mailtest.Message {
		send(s.as(ada, node), call{verb: share, account: 2, user: user}).Want(http.StatusCreated)
		address := s.people[user].Email
		var found mailtest.Message
		await.Until(s.t, "mail comes for "+address, func() bool {
			all := post.Messages()
			i := slices.IndexFunc(all, func(m mailtest.Message) bool { return m.To == address })
			if i >= 0 {
				found = all[i]
			}
			return i >= 0
		})
		return found
	}
	sender, err := strconv.Atoi(mailTo(0, cy).FromName)
	must(s.t, err)
	s.nodes[sender].Kill()
	mailTo(1-sender, di)

	var recipients []string
	for _, message := range post.Messages() {
		recipients = append(recipients, message.ToName)
	}
	// Bo heard of a share and its end. A kill may repeat the one mail in flight.
	if !slices.Equal(recipients, []string{"Bo", "Bo", "Cy", "Di"}) && !slices.Equal(recipients, []string{"Bo", "Bo", "Cy", "Cy", "Di"}) {
		s.t.Errorf("mail went to %v", recipients)
	}
	return 1 - sender
}

func (s *site) expectToLeaveAStrandedServer(node int) {
	defer s.ServerOf(s.nodes[node]).Cut()()
	cut := time.Now()
	await.Until(s.t, "the node gives codes through another server", func() bool {
		return s.scripts[node][ada].Get(codePath).Status == http.StatusOK
	})
	s.t.Logf("a node wrote again %.1f s after its server was cut from the others", time.Since(cut).Seconds())
}
