package cluster_test

import (
	"cmp"
	"math/rand/v2"
	"os"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/twofold/twofold/e2e/clustertest"
)

const (
	// soakVariable is how long to go on making faults, such as 10m.
	soakVariable = "TWOFOLD_SOAK"
	// seedVariable fixes the calls and the order of faults, but not their timing.
	seedVariable = "TWOFOLD_SEED"

	clients = 8
	// codesBetween is how many codes each node gives before and during a fault.
	codesBetween = 15

	resumeTarget = 15 * time.Second
	resumeBound  = 6 * resumeTarget
)

// fault does its harm, lets the load run on, and undoes the harm.
type fault func(w *workload, random *rand.Rand)

func TestEveryCallIsLinearisableUnderKills(t *testing.T) {
	t.Parallel()
	endure(t, []fault{killNode, killLeader}, []fault{killFollower, killEverything})
}

func TestCommandsAndRevealsAreLinearisableUnderPausesAndCuts(t *testing.T) {
	t.Parallel()
	endure(t, []fault{pauseNode, cutNode, pauseLeader, cutLeader}, []fault{killNode, killLeader, killFollower, killEverything})
}

// endure makes each fault once. A soak adds more kinds, and makes them all again
// and again.
func endure(t *testing.T, faults, soakOnly []fault) {
	soak, seed := settings(t)
	if soak > 0 {
		faults = append(faults, soakOnly...)
	}
	w := newSite(t).open().load(clients, seed, anyCall)
	random := rand.New(rand.NewPCG(seed, clients))
	for end, again := time.Now().Add(soak), true; again && !t.Failed(); again = time.Now().Before(end) {
		for _, i := range random.Perm(len(faults)) {
			w.awaitCodes(codesBetween, 0, 1)
			faults[i](w, random)
		}
	}
	w.awaitCodes(codesBetween, 0, 1)
	w.verify()
}

func settings(t *testing.T) (soak time.Duration, seed uint64) {
	soak, err := time.ParseDuration(cmp.Or(os.Getenv(soakVariable), "0"))
	if err != nil {
		t.Fatalf("%s must be a time such as 10m: %v", soakVariable, err)
	}
	if seed = 1; soak > 0 {
		seed = rand.Uint64()
	}
	if given := os.Getenv(seedVariable); given != "" {
		if seed, err = strconv.ParseUint(given, 10, 64); err != nil {
			t.Fatalf("%s must be a whole number: %v", seedVariable, err)
		}
	}
	t.Logf("%s=%d", seedVariable, seed)
	return soak, seed
}

func killNode(w *workload, random *rand.Rand) {
	victim := random.IntN(2)
	w.down[victim].Store(true)
	w.nodes[victim].Kill()
	w.awaitCodes(codesBetween, 1-victim)
	w.nodes[victim].Serve()
	w.down[victim].Store(false)
}

func pauseNode(w *workload, random *rand.Rand) {
	victim := random.IntN(2)
	defer w.pause(w.nodes[victim].Process())()
	w.awaitCodes(codesBetween, 1-victim)
}

func cutNode(w *workload, random *rand.Rand) {
	victim := random.IntN(2)
	w.parted.Store(true)
	defer w.nodes[victim].Cut()()
	w.awaitCodes(codesBetween, 1-victim)
}

func killLeader(w *workload, _ *rand.Rand) {
	leader := w.Leader()
	leader.Kill()
	w.awaitWrites("killed")
	leader.Start()
}

func pauseLeader(w *workload, _ *rand.Rand) {
	defer w.pause(w.Leader().Process())()
	w.awaitWrites("paused")
}

// cutLeader leaves the old leader answering whichever nodes are connected to it.
func cutLeader(w *workload, _ *rand.Rand) {
	leader := w.Leader()
	w.parted.Store(true)
	defer leader.Cut()()
	w.awaitWrites("cut off")
}

func killFollower(w *workload, random *rand.Rand) {
	leader := w.Leader()
	var followers []*clustertest.Server
	for _, server := range w.Servers {
		if server != leader {
			followers = append(followers, server)
		}
	}
	victim := followers[random.IntN(len(followers))]
	victim.Kill()
	w.awaitCodes(codesBetween, 0, 1)
	victim.Start()
}

func killEverything(w *workload, _ *rand.Rand) {
	for _, server := range w.Servers {
		server.Kill()
	}
	for _, server := range w.Servers {
		server.Start()
	}
}

func (w *workload) pause(process *os.Process) (resume func()) {
	w.parted.Store(true)
	must(w.t, process.Signal(syscall.SIGSTOP))
	return func() { must(w.t, process.Signal(syscall.SIGCONT)) }
}

// awaitWrites times the way back from the loss of the log's leader.
func (w *workload) awaitWrites(how string) {
	lost := time.Now()
	w.awaitCodes(1, 0, 1)
	took := time.Since(lost)
	w.t.Logf("both nodes wrote again %.1f s after the leader was %s; the target is %v", took.Seconds(), how, resumeTarget)
	if took > resumeBound {
		w.t.Errorf("writes took %v to resume", took)
	}
	w.awaitCodes(codesBetween, 0, 1)
}
