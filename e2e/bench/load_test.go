//go:build bench

package bench_test

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/apiclient"
)

const (
	// A disk's speed drifts from one second to the next, so a few rounds prove little.
	rounds    = 9
	roundTime = 2 * time.Second
)

// load is one request, sent over and over on some connections.
type load struct {
	connections int
	client      *apiclient.Client
	path        string
	// body makes it a POST of JSON.
	body string
}

// tally is what came of a load.
type tally struct {
	statuses map[int]int
	took     time.Duration
}

// run sends requests until the time is up.
func (l load) run(ctx context.Context, length time.Duration) tally {
	transport := &http.Transport{MaxIdleConnsPerHost: l.connections, DisableCompression: true}
	defer transport.CloseIdleConnections()
	counted, begun := tally{statuses: map[int]int{}}, time.Now()
	var mu sync.Mutex
	var running sync.WaitGroup
	for range l.connections {
		running.Go(func() {
			for time.Since(begun) < length {
				status := l.send(ctx, transport)
				mu.Lock()
				counted.statuses[status]++
				mu.Unlock()
			}
		})
	}
	running.Wait()
	counted.took = time.Since(begun)
	return counted
}

// send returns the status, or 0 if there was no answer.
func (l load) send(ctx context.Context, transport *http.Transport) int {
	method, body := http.MethodGet, io.Reader(nil)
	if l.body != "" {
		method, body = http.MethodPost, strings.NewReader(l.body)
	}
	request, err := http.NewRequestWithContext(ctx, method, l.client.Base()+l.path, body)
	if err != nil {
		return 0
	}
	request.Header = l.client.Header
	reply, err := transport.RoundTrip(request)
	if err != nil {
		return 0
	}
	defer reply.Body.Close()
	if _, err := io.Copy(io.Discard, reply.Body); err != nil {
		return 0
	}
	return reply.StatusCode
}

func (l load) rate(t *testing.T) float64 {
	t.Helper()
	return l.run(t.Context(), roundTime).rate(t, l.path)
}

// rate returns the requests a second, all of which must have succeeded.
func (c tally) rate(t *testing.T, path string) float64 {
	t.Helper()
	succeeded := c.statuses[http.StatusOK] + c.statuses[http.StatusCreated]
	if len(c.statuses) != 1 || succeeded == 0 {
		t.Fatalf("%s answered %v", path, c.statuses)
	}
	return float64(succeeded) / c.took.Seconds()
}

// compare alternates a load with its baseline, and reports the median round
// and the extremes.
func compare(t *testing.T, work string, measured, baseline func(*testing.T) float64, baselineName string, target float64) {
	t.Helper()
	type round struct{ rate, baseline float64 }
	var all []round
	for range rounds {
		all = append(all, round{baseline: baseline(t), rate: measured(t)})
	}
	ratio := func(r round) float64 { return r.rate / r.baseline }
	slices.SortFunc(all, func(a, b round) int { return cmp.Compare(ratio(a), ratio(b)) })
	median := all[rounds/2]
	figures := fmt.Sprintf("%.2f of %s (%s of %s); rounds from %.2f to %.2f",
		ratio(median), baselineName, perSecond(median.rate), perSecond(median.baseline), ratio(all[0]), ratio(all[rounds-1]))
	report(t, work, figures, fmt.Sprint(target), ratio(median) >= target)
}

func timed(do func()) time.Duration {
	begun := time.Now()
	do()
	return time.Since(begun)
}

// percentile does something count times, one after the other.
func percentile(percent, count int, do func()) time.Duration {
	times := make([]time.Duration, count)
	for i := range times {
		times[i] = timed(do)
	}
	slices.Sort(times)
	return times[count*percent/100]
}

func medianGet(client *apiclient.Client, path string) time.Duration {
	client.T.Helper()
	return percentile(50, 51, func() { client.Get(path).Want(http.StatusOK) })
}

// memory returns a line of the server's /proc status in MB: VmRSS is what is
// resident now, and VmHWM the most that ever was.
func memory(t *testing.T, instance *harness.Instance, field string) int {
	t.Helper()
	if runtime.GOOS != "linux" {
		t.Skip("memory is measured on Linux only")
	}
	return megabytes(instance.Process().Pid, field)
}

// megabytes gives 0 for a process that has ended.
func megabytes(pid int, field string) int {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(status), field+":")
	var kibibytes int
	_, _ = fmt.Sscan(rest, &kibibytes)
	return kibibytes * 1024 / 1e6
}
