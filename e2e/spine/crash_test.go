package spine_test

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/twofold/twofold/e2e/harness"
)

func TestKillingTheServerLosesNoAcknowledgedCommand(t *testing.T) {
	t.Parallel()
	const rounds, writers = 6, 8
	instance := harness.Start(t)
	script := instance.Register("Ada").Script()
	var acknowledged sync.Map
	var sent atomic.Int64

	for round := range rounds {
		var answered atomic.Int64
		var writing sync.WaitGroup
		enough := make(chan struct{})
		for range writers {
			writing.Go(func() {
				for {
					name := "crash" + strings.Map(func(digit rune) rune { return digit - '0' + 'a' }, strconv.FormatInt(sent.Add(1), 10))
					if script.Put("/api/v1/settings/"+name, fields{"value": name}).Status != http.StatusOK {
						return
					}
					acknowledged.Store(name, true)
					if answered.Add(1) == int64(5+9*round) {
						close(enough)
					}
				}
			})
		}
		select {
		case <-enough:
		case <-time.After(time.Minute):
			t.Fatal("the writers were refused before the kill")
		}
		instance.Kill()
		writing.Wait()
		instance.Serve()
	}

	stored := script.Get("/api/v1/settings").Want(200)
	for name := range acknowledged.Range {
		stored.Has(fmt.Sprintf(`#(key==%q).value`, name), fmt.Sprintf("%q", name))
	}
	instance.Run("audit", "verify").Succeeds("intact")
	expectFeedToMatchHistory(t, instance, script)
}
