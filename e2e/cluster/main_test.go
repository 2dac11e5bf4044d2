// Package cluster_test runs two Twofold nodes on three NATS servers, all real
// processes, and kills, pauses and parts them. docs/cluster.md says what must hold.
package cluster_test

import (
	"net/http"
	"os"
	"sync"
	"testing"

	"github.com/twofold/twofold/e2e/clustertest"
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
)

func TestMain(m *testing.M) { os.Exit(clustertest.Main(m)) }

type fields = apiclient.Fields

// Ada owns every account and is the first administrator. Di only audits.
const (
	ada events.UserID = iota + 1
	bo
	cy
	di

	accounts = 2
	secret   = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"
)

// site is a cluster with two nodes, and a team that uses them.
type site struct {
	*clustertest.Cluster
	t      *testing.T
	nodes  [2]*clustertest.Node
	people map[events.UserID]*apiclient.Person
	// scripts holds a bearer of each user's token for each node.
	scripts [2]map[events.UserID]*apiclient.Client
}

// newSite prepares the nodes without starting them.
func newSite(t *testing.T, variables ...string) *site {
	s := &site{Cluster: clustertest.Start(t), t: t, people: map[events.UserID]*apiclient.Person{}}
	for i := range s.nodes {
		s.nodes[i], s.scripts[i] = s.NewNode(variables...), map[events.UserID]*apiclient.Client{}
	}
	return s
}

// open starts both nodes at the same moment, on a cluster that has no streams
// and no leader yet, and sets the team up.
func (s *site) open() *site {
	var starting sync.WaitGroup
	for _, node := range s.nodes {
		starting.Go(func() { node.Serve() })
	}
	if starting.Wait(); s.t.Failed() {
		s.t.FailNow()
	}
	s.awaitCalm()
	for i, name := range []string{"Ada", "Bo", "Cy", "Di"} {
		person := s.nodes[i%2].NewPerson(name)
		person.Client = patient(person.Client)
		person.ID = person.Post("/user", person.Form()).Want(http.StatusCreated).At("id").Int()
		id, token := events.UserID(person.ID), person.NewToken()
		s.people[id] = person
		for n, node := range s.nodes {
			s.scripts[n][id] = node.Bearer(token)
		}
	}
	owner := s.as(ada, 0)
	owner.Set("enableSharing", true)
	owner.Patch(s.people[di].Path("/auditor"), fields{"is_auditor": true}).Want(http.StatusOK)
	for range accounts {
		owner.Post("/api/v1/twofaccounts", fields{"account": "ops", "otp_type": "hotp", "secret": secret}).Want(http.StatusCreated)
	}
	return s
}

// as returns a patient bearer of a user's token, sent to a node.
func (s *site) as(user events.UserID, node int) *apiclient.Client {
	return patient(s.scripts[node][user])
}

// visitor returns a patient stranger, sent to a node.
func (s *site) visitor(node int) *apiclient.Client {
	return patient(apiclient.New(s.t, s.nodes[node].URL))
}

// awaitCalm waits until the log has all its replicas and both nodes are ready.
func (s *site) awaitCalm() {
	s.t.Helper()
	s.Leader()
	for node := range s.nodes {
		s.visitor(node).Get("/ready").Want(http.StatusOK)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
