package cluster_test

import (
	"math/rand/v2"
	"net/http"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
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
	s.expectEachMailOnce(post)
}

// at is the same browser, sent to a node.
func (s *site) at(node int, browser *apiclient.Client) *apiclient.Client {
	moved := *browser
	moved.Base = s.nodes[node].URL
	return &moved
}

func (s *site) expectSharedSignIn() {
	person := s.people[ada].Elsewhere()
	other := s.at(1, person.Client)
	s.served(other, "/api/v1/user").Want(http.StatusUnauthorized)
	person.Login().Want(http.StatusOK)
	s.served(other, "/api/v1/user").Want(http.StatusOK).Has("name", `"Ada"`)
	other.Get("/user/logout").Want(http.StatusOK)
}

func (s *site) expectSharedLockout() {
	person := s.people[cy]
	for range wrongGuesses {
		s.nodes[0].Post("/user/login", fields{"email": person.Email, "password": "a wrong guess"}).Want(http.StatusUnauthorized)
	}
	s.nodes[1].Post("/user/login", fields{"email": person.Email, "password": person.Password}).Want(http.StatusTooManyRequests)
}

func (s *site) expectSharedIcon() {
	picture := []byte(`<svg xmlns="http://www.w3.org/2000/svg"><circle r="7"/></svg>`)
	name := s.scripts[0][bo].Upload("/api/v1/icons", "icon", picture, nil).Want(http.StatusCreated).At("filename").String()
	s.served(s.nodes[1].Client, "/storage/icons/"+name).Want(http.StatusOK).Says("circle")
	s.scripts[0][bo].Delete("/api/v1/icons/" + name).Want(http.StatusNoContent)
	s.served(s.nodes[1].Client, "/storage/icons/"+name).Want(http.StatusNotFound)
}

func (s *site) expectSharedRevocation() {
	send(s.scripts[0][ada], call{verb: share, account: 1, user: bo}).Want(http.StatusCreated)
	s.served(s.scripts[1][bo], codePath).Want(http.StatusOK)
	send(s.scripts[0][ada], call{verb: revoke, account: 1, user: bo}).Want(http.StatusNoContent)
	s.served(s.scripts[1][bo], codePath).Want(http.StatusForbidden)

	s.served(s.scripts[0][cy], "/api/v1/user").Want(http.StatusOK)
	s.scripts[1][ada].Delete(s.people[cy].Path("/pats")).Want(http.StatusNoContent)
	s.served(s.scripts[0][cy], "/api/v1/user").Want(http.StatusUnauthorized)
}

// expectNeitherToStarve uses HOTP codes, since each takes a commit of its own.
func (s *site) expectNeitherToStarve() {
	const busyClients, codes, leastShare = 16, 1000, 10
	w := s.load(busyClients, 0, func(*rand.Rand) call { return call{verb: reveal, by: ada, account: 1} })
	for given := 0; given < codes; given += codes / 10 {
		harness.Eventually(s.t, "more codes are given", func() bool { return w.count(record.revealed) > given+codes/10 })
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
	before := s.served(s.scripts[0][ada], codePath).Want(http.StatusOK).At("counter").Int()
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
	s.served(s.scripts[1][ada], codePath).Want(http.StatusOK).Has("counter", strconv.FormatInt(before+1, 10))

	mend()
	s.served(node.Client, "/ready").Want(http.StatusOK)
	s.served(s.scripts[0][ada], codePath).Want(http.StatusOK).Has("counter", strconv.FormatInt(before+2, 10))
}

// expectEachMailOnce relies on mail going out in order: once the last has come,
// so has any repeat of an earlier one.
func (s *site) expectEachMailOnce(post *mailtest.Server) {
	mailTo := func(node int, user events.UserID) mailtest.Message {
		send(s.scripts[node][ada], call{verb: share, account: 2, user: user}).Want(http.StatusCreated)
		address := s.people[user].Email
		var found mailtest.Message
		harness.Eventually(s.t, "mail comes for "+address, func() bool {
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
}
