//go:build bench

package bench_test

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/twofold/twofold/e2e/harness"
)

// largeTeam has 100,000 accounts and a million events.
const largeTeam = 10_000

func startLarge(t *testing.T) (team, *harness.Instance) {
	large := teamOf(t, largeTeam)
	instance := large.instance(t)
	instance.Serve()
	awaitReady(t, instance)
	return large, instance
}

func TestLargeStart(t *testing.T) {
	large := teamOf(t, largeTeam)
	instance := large.instance(t)
	var times []time.Duration
	for i := range rounds {
		if i > 0 {
			instance.Stop()
		}
		times = append(times, timed(func() { instance.Serve(); awaitReady(t, instance) }))
	}
	defer instance.Stop()
	slices.Sort(times)
	reportTime(t, "Start to ready, large", times[rounds/2], 4*time.Second)
	reportMemory(t, "Memory, large, at most while starting", memory(t, instance, "VmHWM"), 500)
}

func TestLargePerUserRequests(t *testing.T) {
	small := teamOf(t, largeTeam/10)
	large, ofLarge := startLarge(t)
	defer ofLarge.Stop()
	ofSmall := small.instance(t)
	ofSmall.Serve()
	defer ofSmall.Stop()

	worst, slowest := 0.0, ""
	for _, path := range []string{"/api/v1/user", accounts, accounts + "?withOtp=1", accounts + "/count", "/api/v1/groups", "/api/v1/user/events", "{code}", "{code}-logs"} {
		measure := func(m team, instance *harness.Instance) time.Duration {
			return medianGet(instance.Bearer(m.MemberToken), strings.Replace(path, "{code}", m.CodePath, 1))
		}
		var ratios []float64
		for range rounds {
			ratios = append(ratios, measure(large, ofLarge).Seconds()/measure(small, ofSmall).Seconds())
		}
		if slices.Sort(ratios); ratios[rounds/2] > worst {
			worst, slowest = ratios[rounds/2], strings.Replace(path, "{code}", accounts+"/{id}/otp", 1)
		}
	}
	report(t, "Eight per-user requests, large against a tenth of it", fmt.Sprintf("%.2f times at worst (`%s`)", worst, slowest), "1.5 times", worst <= 1.5)
}

func TestLargeHistory(t *testing.T) {
	large, instance := startLarge(t)
	defer instance.Stop()
	admin := instance.Bearer(large.AdminToken)
	head := admin.Get("/api/v1/user").Want(200).Position()
	middle := url.QueryEscape(admin.Get(fmt.Sprintf("/api/v1/events?limit=1&after=%d-0", head/2)).Want(200).At("events.0.time").String())

	var slowest time.Duration
	filters := []string{"type=twofold.code.revealed", "type=twofold.user.promoted", fmt.Sprint("actor=user/", large.Member), "user=1", "account=50000", "since=" + middle, "order=desc"}
	for i, first := range filters {
		for _, second := range filters[i:] {
			query := strings.Join(slices.Compact([]string{first, second}), "&")
			slowest = max(slowest, percentile(50, 5, func() { admin.Get("/api/v1/events?" + query).Want(200) }))
		}
	}
	reportTime(t, "The slowest of 28 filtered pages of events, large", slowest, 20*time.Millisecond)

	var asOf, slowestCode time.Duration
	var refolding sync.WaitGroup
	answered := make(chan struct{})
	refolding.Go(func() {
		defer close(answered)
		asOf = timed(func() {
			if reply := admin.Get(fmt.Sprint("/api/v1/history/state?at=", head-1)); reply.Status != http.StatusOK {
				t.Errorf("the past state: %d %s", reply.Status, reply.Body)
			}
		})
	})
	for member, waiting := instance.Bearer(large.MemberToken), true; waiting; {
		select {
		case <-answered:
			waiting = false
		case <-time.After(20 * time.Millisecond):
			slowestCode = max(slowestCode, timed(func() { member.Get(large.CodePath).Want(200) }))
		}
	}
	refolding.Wait()
	report(t, "State as of a late position, large", fmt.Sprintf("%s; the slowest code meanwhile %s", short(asOf), short(slowestCode)), "under 3 s", asOf < 3*time.Second)

	ada := instance.NewPerson("Ada")
	ada.Login().Want(200)
	reportTime(t, "Users page, 10,000 users", medianGet(ada.Client, "/admin/users"), 30*time.Millisecond)
}

func TestLargeOfflineVerification(t *testing.T) {
	large, instance := startLarge(t)
	commits := instance.Bearer(large.AdminToken).Get("/api/v1/user").Want(200).Position()
	key := strings.TrimSpace(instance.Run("audit", "checkpoint", "--public-key").Succeeds().Stdout)
	must(t, os.WriteFile(filepath.Join(instance.Dir, "checkpoint"), []byte(instance.Run("audit", "checkpoint").Succeeds().Stdout), 0o600))
	instance.Run("audit", "export", "export.jsonl").Succeeds()
	instance.Stop()
	took := timed(func() {
		instance.Run("audit", "verify", "--export", "export.jsonl", "--checkpoint", "checkpoint", "--key", key).Succeeds()
	})
	rate := float64(commits) / took.Seconds()
	report(t, "Offline verification, large", fmt.Sprintf("%s commits in %s: %s", humanize.Comma(int64(commits)), short(took), perSecond(rate)), "100,000/s", rate >= 100_000)
}

func TestLargeBackup(t *testing.T) {
	_, instance := startLarge(t)
	file := filepath.Join(instance.Dir, "backup.age")
	measure := func(work string, on *harness.Instance, args ...string) {
		var peak int
		took := timed(func() { peak = peakOf(t, on.Command(t.Context(), args...)) })
		report(t, work, fmt.Sprintf("%d MB at most, in %s", peak, short(took)), "under 200 MB", peak < 200)
	}
	before := memory(t, instance, "VmHWM")
	measure("Backup while serving, large: the command", instance, "backup", file)
	reportMemory(t, "Backup while serving, large: the rise in the server's peak", memory(t, instance, "VmHWM")-before, 200)
	instance.Stop()
	measure("Restore, large", harness.New(t, "BACKUP_PASSPHRASE="+instance.Env["BACKUP_PASSPHRASE"]), "restore", file)
}

func TestLargeRotation(t *testing.T) {
	_, instance := startLarge(t)
	defer instance.Stop()
	report(t, "Rotate the master key, large", short(timed(func() { instance.Run("keys", "rotate").Succeeds() })), "", true)
}

// peakOf runs a command and returns its most memory in MB. It watches /proc,
// because the figure from wait counts this process's memory from before exec.
func peakOf(t *testing.T, command *exec.Cmd) (peak int) {
	var output strings.Builder
	command.Stdout, command.Stderr = &output, &output
	must(t, command.Start())
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	for again := time.Tick(10 * time.Millisecond); ; {
		select {
		case <-again:
			peak = max(peak, megabytes(command.Process.Pid, "VmHWM"))
		case err := <-ended:
			if err != nil {
				t.Fatalf("%v: %v\n%s", command.Args, err, &output)
			}
			return peak
		}
	}
}
