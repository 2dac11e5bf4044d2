//go:build bench

package bench_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/await"
)

const (
	accounts   = "/api/v1/twofaccounts"
	newAccount = `{"otp_type":"totp","service":"Example","account":"ops@example.org","secret":"JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP"}`

	// The limiter runs, as it does in production, but never refuses.
	generousLimit = "THROTTLE_API=100000000"
)

func addAccount(client *apiclient.Client) (codePath string) {
	client.T.Helper()
	return fmt.Sprintf("%s/%d/otp", accounts, client.Send("POST", accounts, "application/json", []byte(newAccount)).Want(201).At("id").Int())
}

func awaitReady(t *testing.T, instance *harness.Instance) {
	t.Helper()
	await.Until(t, "the server is ready", func() bool { return instance.Get("/ready").Status == http.StatusOK })
}

func TestEmptyServer(t *testing.T) {
	var instance *harness.Instance
	reportTime(t, "Start to ready, empty", percentile(50, 5, func() {
		instance = harness.Start(t)
		awaitReady(t, instance)
	}), 300*time.Millisecond)
	instance.Register("Ada").Get("/api/v1/user").Want(200)
	<-time.After(3 * time.Second)
	reportMemory(t, "Memory, idle after a registration", memory(t, instance, "VmRSS"), 60)
}

func TestRequestRates(t *testing.T) {
	bare, instance := startBare(t), harness.Start(t, generousLimit)
	script := instance.Register("Ada").Script()
	code := addAccount(script)
	plain, appended := load{connections: 32, client: bare, path: "/"}.rate, load{connections: 1, client: bare, path: "/append"}.rate

	// The time that history takes to catch up counts against the rate.
	keepingUp := func(l load) func(*testing.T) float64 {
		return func(t *testing.T) float64 {
			rate := l.rate(t)
			behind := timed(func() { script.Get("/api/v1/events?order=desc&limit=1").Want(200); awaitReady(t, instance) })
			return rate * roundTime.Seconds() / (roundTime + behind).Seconds()
		}
	}
	compare(t, "`/up`, 32 connections", load{connections: 32, client: instance.Client, path: "/up"}.rate, plain, "bare", 0.8)
	compare(t, "Authenticated query (`/api/v1/user`), 32 connections", load{connections: 32, client: script, path: "/api/v1/user"}.rate, plain, "bare", 0.4)
	compare(t, "Recorded code, 32 connections", keepingUp(load{connections: 32, client: script, path: code}), plain, "bare", 0.15)
	compare(t, "Recorded code, 1 connection", keepingUp(load{connections: 1, client: script, path: code}), appended, "a bare append", 0.7)
	compare(t, "Create an account, 32 connections", keepingUp(load{connections: 32, client: script, path: accounts, body: newAccount}), appended, "a bare append", 0.5)
}

func TestOverload(t *testing.T) {
	instance := harness.Start(t, generousLimit)
	script := instance.Register("Ada").Script()
	code := load{connections: 32, client: script, path: addAccount(script)}
	before := code.rate(t)

	flood := load{connections: 10_000, client: script, path: code.path}.run(t.Context(), 10*time.Second).statuses
	served, shed := flood[http.StatusOK], flood[http.StatusServiceUnavailable]+flood[http.StatusTooManyRequests]
	other := -served - shed
	for _, count := range flood {
		other += count
	}
	peak := memory(t, instance, "VmHWM")
	awaitReady(t, instance)
	after := code.rate(t)
	report(t, "Codes on 10,000 connections, ten times the writer's queue",
		fmt.Sprintf("%d served, %d shed, %d failed; %d MB at most; then %.2f of the rate before", served, shed, other, peak, after/before),
		"sheds and recovers", served > 0 && shed > 0 && other == 0 && after > before/2)
}
