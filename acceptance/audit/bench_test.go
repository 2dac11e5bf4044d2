package audit_test

import (
	"flag"
	"slices"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/twofoldtest"
)

var stateCommits = flag.Int("state", 100_000, "how many state commits the benchmark refolds, each followed by nine other events")

func BenchmarkThePast(b *testing.B) {
	all := team{Server: twofoldtest.Start(b)}
	ada := all.Register("Ada")
	all.Register("Bo")
	ada.Set("enableSharing", true)
	details := events.Seal(events.AccountDetails{Type: "totp", Service: "Forge", Name: "ops", Secret: secret, Digits: 6, Algorithm: "sha1", Period: 30})
	for n := range *stateCommits {
		account := events.AccountID(1 + n/10)
		switch bo := []events.UserID{2}; n % 10 {
		case 0:
			all.record(events.AccountCreated{Account: account, Owner: 1, Sealed: details})
		case 1, 5:
			all.record(events.ShareGranted{Account: account, Users: bo})
		case 3:
			all.record(events.ShareRevoked{Account: account, Users: bo})
		default:
			all.record(events.AccountUpdated{Account: account, Sealed: details})
		}
		all.record(slices.Repeat([]events.Event{events.CodeRevealed{Accounts: []events.AccountID{account}}}, 9)...)
	}
	all.Settle()
	for _, path := range []string{"state", "exposure/2"} {
		b.Run(path, func(b *testing.B) {
			for b.Loop() {
				ada.In(b).Get("/api/v1/history/" + path).Want(200)
			}
		})
	}
}
