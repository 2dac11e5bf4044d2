//go:build bench

package bench_test

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
)

func importAccounts(client *apiclient.Client, count int) time.Duration {
	client.T.Helper()
	var list strings.Builder
	for i := range count {
		fmt.Fprintf(&list, "otpauth://totp/Service%%20%d:ops@example.org?secret=%s\n", i, rand.Text())
	}
	return timed(func() {
		client.Post(accounts+"/import", fields{"payload": list.String()}).Want(200).Has("imported", strconv.Itoa(count))
	})
}

func TestAThousandAccounts(t *testing.T) {
	instance := harness.Start(t, "THROTTLE_API=600")
	ada := instance.Register("Ada")
	thousand := importAccounts(ada.Script(), 1000)
	reportTime(t, "Import 1,000 accounts", thousand, 2*time.Second)
	reportTime(t, "List 1,000 accounts with codes", medianGet(ada.Script(), accounts+"?withOtp=1"), 20*time.Millisecond)
	reportTime(t, "Codes page, 1,000 accounts", medianGet(ada.With("Accept-Encoding", "gzip"), "/accounts"), 30*time.Millisecond)
	size := ada.FirstLoad("/accounts").Size
	report(t, "First load of that page, compressed, icons aside", fmt.Sprintf("%d KB", size/1000), "under 100 KB", size < 100_000)

	bo := instance.Register("Bo")
	tenThousand := importAccounts(bo.Script(), 10_000)
	growth := tenThousand.Seconds() / thousand.Seconds()
	report(t, "Import 10,000 accounts", fmt.Sprintf("%s, %.1f times as long", short(tenThousand), growth), "12 times", growth <= 12)
	report(t, "Erase a user with 10,000 accounts", short(timed(func() { ada.Delete(bo.Path("")).Want(204) })), "", true)
}

func TestFeedLatency(t *testing.T) {
	instance := harness.Start(t, "NATS_LISTEN=127.0.0.1:0")
	script := instance.Register("Ada").Script()
	credentials := script.Post("/api/v1/consumers", fields{"name": "bench"}).Want(201)
	next := subscribe(t, credentials)
	enabled := false
	times := make([]time.Duration, 500)
	for i := range times {
		<-time.After(15 * time.Millisecond) // so that the server is idle
		enabled = !enabled
		times[i] = timed(func() {
			script.Set("enableSharing", enabled)
			for event := next(); event.Type != "twofold.sharing.toggled"; {
				event = next()
			}
		})
	}
	slices.Sort(times)
	reportTime(t, "Command to NATS subscriber, 99th percentile", times[len(times)*99/100], 10*time.Millisecond)
}

// subscribe returns a function that waits for a consumer's next event.
func subscribe(t *testing.T, credentials apiclient.Reply) func() events.CloudEvent {
	text := func(field string) string { return credentials.At(field).String() }
	conn, err := nats.Connect(text("url"), nats.UserInfo(text("user"), text("password")))
	must(t, err)
	t.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	must(t, err)
	consumer, err := js.Consumer(t.Context(), text("stream"), text("durable"))
	must(t, err)
	messages, err := consumer.Messages()
	must(t, err)
	t.Cleanup(messages.Stop)
	return func() (event events.CloudEvent) {
		message, err := messages.Next(jetstream.NextMaxWait(time.Minute))
		must(t, err)
		must(t, cmp.Or(json.Unmarshal(message.Data(), &event), message.Ack()))
		return event
	}
}
