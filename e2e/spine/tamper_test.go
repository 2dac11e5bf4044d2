package spine_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/natslog"
)

type commits = []*jetstream.RawStreamMsg

// stoppedWithHistory has six commits. The fourth and the sixth are activity.
func stoppedWithHistory(t *testing.T) (*harness.Instance, *apiclient.Person) {
	instance := harness.Start(t)
	ada := instance.Register("Ada")
	bo := ada.Create("Bo", false)
	ada.Patch(bo.Path("/promote"), fields{"is_admin": true}).Want(200)
	bo.Login().Want(200)
	ada.Set("enableSharing", true)
	bo.Elsewhere().Login().Want(200)
	instance.Run("audit", "verify").Succeeds("6 commits")
	instance.Stop()
	return instance, ada
}

func tamper(instance *harness.Instance, change func(commits) commits) {
	instance.WithStore(func(store harness.Store) { store.Replace(natslog.Stream, change(store.Messages(natslog.Stream))) })
}

func rewrite(position int, old, replacement string) func(commits) commits {
	return func(log commits) commits {
		log[position-1].Data = bytes.Replace(log[position-1].Data, []byte(old), []byte(replacement), 1)
		return log
	}
}

// forge appends a commit that is right in all but its MAC's key.
func forge(log commits) commits {
	last, _ := eventlog.Parse(eventlog.Stored{Position: eventlog.Position(len(log)), Bytes: log[len(log)-1].Data})
	header := last.Tip().Next(time.Now())
	header.State = true
	draft, _ := eventlog.MACKey("a guess").Encode(header, [][]byte{[]byte(`{"type":"twofold.user.demoted","actor":"user/2","data":{"user":1}}`)})
	return append(log, &jetstream.RawStreamMsg{Subject: natslog.StateSubject, Data: draft.Bytes})
}

func TestTamperingIsFoundAndNamed(t *testing.T) {
	t.Parallel()
	instance, _ := stoppedWithHistory(t)
	var original commits
	instance.WithStore(func(store harness.Store) { original = store.Messages(natslog.Stream) })

	for _, test := range []struct {
		name     string
		change   func(commits) commits
		position int
		// Start-up reads only state commits, and the last commit.
		stopsStartUp bool
	}{
		{"an altered state commit", rewrite(3, `"data":{"user":2}`, `"data":{"user":1}`), 3, true},
		{"an altered activity commit", rewrite(4, `"password"`, `"webauthn"`), 4, false},
		{"a dropped commit", func(log commits) commits { return slices.Delete(log, 2, 3) }, 3, true},
		{"two commits swapped", func(log commits) commits { log[1], log[2] = log[2], log[1]; return log }, 2, true},
		{"a forged commit", forge, 7, true},
	} {
		t.Log(test.name)
		tamper(instance, func(commits) commits {
			var log commits
			for _, commit := range original {
				log = append(log, new(*commit))
			}
			return test.change(log)
		})
		named := fmt.Sprintf("position %d:", test.position)
		instance.Run("audit", "verify").Fails(named)
		if test.stopsStartUp {
			instance.Run("serve").Fails(named, "backup")
		}
	}

	tamper(instance, func(commits) commits { return original })
	instance.Run("audit", "verify").Succeeds("intact")
}

func TestAStateCommitHiddenAmongActivityStopsStartUp(t *testing.T) {
	t.Parallel()
	instance, _ := stoppedWithHistory(t)
	tamper(instance, func(log commits) commits { log[4].Subject = natslog.ActivitySubject; return log })
	instance.Run("serve").Fails("position 5:")
}

func TestAShortenedLogStopsStartUpUntilTheLossIsAccepted(t *testing.T) {
	t.Parallel()
	instance, ada := stoppedWithHistory(t)
	tamper(instance, func(log commits) commits { return log[:4] })

	instance.Run("audit", "verify").Fails("ends at position 4", "seen position 6")
	instance.Run("serve").Fails("ends at position 4", "seen position 6", "backup", "--accept-head=4")
	instance.Run("serve", "--accept-head=3").Fails("--accept-head=4")

	instance.Serve("--accept-head=4")
	script := ada.Script()
	script.Get("/api/v1/settings/enableSharing").Want(200).Has("value", "false")
	feed := expectFeedToMatchHistory(t, instance, script) // which restarts without the flag
	restored := slices.IndexFunc(feed, func(event events.CloudEvent) bool { return event.Type == "twofold.instance.restored" })
	if restored < 1 || feed[restored].ID.Position != 5 || feed[restored].Source == feed[restored-1].Source {
		t.Errorf("position 5 is used again without a new source: %+v", feed)
	}
}
