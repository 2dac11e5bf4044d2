package bus

import (
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

func TestOnlyALeaderInTouchWithAMajorityIsBelieved(t *testing.T) {
	const lately, longAgo, never = time.Second, 5 * time.Second, 0
	for name, c := range map[string]struct {
		leader string
		heard  []time.Duration
		want   bool
	}{
		"all is well":          {"one", []time.Duration{lately, lately}, true},
		"one follower is lost": {"one", []time.Duration{longAgo, lately}, true},
		"it is cut off":        {"one", []time.Duration{longAgo, longAgo}, false},
		"nobody has followed":  {"one", []time.Duration{never, never}, false},
		"two of five":          {"one", []time.Duration{lately, longAgo, longAgo, never}, false},
		"there is no leader":   {"", []time.Duration{lately, lately}, false},
	} {
		cluster := &jetstream.ClusterInfo{Leader: c.leader}
		for _, heard := range c.heard {
			cluster.Replicas = append(cluster.Replicas, &jetstream.PeerInfo{Active: heard})
		}
		if got := leads(cluster, len(c.heard)+1); got != c.want {
			t.Errorf("%s: believed is %v", name, got)
		}
	}
}
