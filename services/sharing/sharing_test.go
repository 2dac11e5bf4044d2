package sharing_test

import (
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/sharing"
	"github.com/twofold/twofold/services/writer"
)

const ada, bo, cy = decidetest.Ada, decidetest.Bo, decidetest.Cy

type users = []events.UserID

var (
	team = decidetest.Team().And(
		events.SharingToggled{Enabled: true}, events.AllUsersSharingToggled{Enabled: true}, events.AccountCreated{Account: 1, Owner: bo},
	)
	inAnHour = decidetest.Start.Add(time.Hour)
)

func TestEventsSayWhoIsAffected(t *testing.T) {
	withCy := team.And(events.ShareGranted{Account: 1, Users: users{cy}, ExpiresAt: inAnHour})
	asleep := team.And(events.AllUsersShareGranted{Account: 1, Owner: bo}, events.AllUsersSharingToggled{})
	share := func(expiry time.Time, with ...events.UserID) writer.Command {
		return decidetest.Asking(sharing.ShareWithUsers{Account: 1, Users: with, ExpiresAt: expiry}, nil)
	}

	t.Run("a repeat is no grant", func(t *testing.T) {
		withCy.When(bo, share(inAnHour, cy)).Then(t)
		withCy.When(bo, share(time.Time{}, cy, ada)).
			Then(t, events.ShareGranted{Account: 1, Users: users{ada}}, events.ShareRescheduled{Account: 1, Users: users{cy}})
	})
	t.Run("an expired share is granted anew", func(t *testing.T) {
		withCy.Later(time.Hour).When(bo, share(time.Time{}, cy)).Then(t, events.ShareGranted{Account: 1, Users: users{cy}})
	})
	t.Run("sharing with all revokes no one", func(t *testing.T) {
		withCy.When(bo, decidetest.Asking(sharing.ShareWithAll{Account: 1}, nil)).Then(t, events.AllUsersShareGranted{Account: 1, Owner: bo})
	})
	t.Run("ending a share that gives no access is marked", func(t *testing.T) {
		withCy.And(events.ShareGranted{Account: 1, Users: users{ada}}).Later(time.Hour).When(bo, sharing.RevokeAllShares{Account: 1}).
			Then(t, events.ShareRevoked{Account: 1, Users: users{ada}}, events.ShareRevoked{Account: 1, Users: users{cy}, Dormant: true})
		asleep.When(bo, share(time.Time{}, cy)).
			Then(t, events.ShareGranted{Account: 1, Users: users{cy}}, events.AllUsersShareRevoked{Account: 1, Owner: bo, Dormant: true})
	})
}

func TestATransferIsConfirmed(t *testing.T) {
	transferred := events.AccountTransferred{Account: 1, From: bo, To: cy}

	t.Run("by the password that the owner has now", func(t *testing.T) {
		transfer := sharing.TransferAccount{Account: 1, To: cy, MatchedHash: "hash of Bo"}
		team.When(bo, transfer).Then(t, transferred)
		team.When(bo, sharing.TransferAccount{Account: 1, To: cy}).ThenFails(t, sharing.ErrWrongPassword)
		team.And(events.PasswordChanged{User: bo, Sealed: events.Seal(events.Password{Hash: "new"})}).When(bo, transfer).ThenFails(t, sharing.ErrWrongPassword)
	})
	t.Run("or, without one, by a fresh sign-in", func(t *testing.T) {
		passwordless := team.And(events.PasswordChanged{User: bo}, events.TokenIssued{User: bo, Token: "t", ExpiresAt: inAnHour})
		transfer, signedIn := sharing.TransferAccount{Account: 1, To: cy}, passwordless.As(bo)
		passwordless.Later(state.FreshSignIn).WhenCalledBy(signedIn, transfer).Then(t, transferred)
		passwordless.Later(state.FreshSignIn+time.Second).WhenCalledBy(signedIn, transfer).ThenFails(t, sharing.ErrStaleSignIn)
		passwordless.WhenCalledBy(state.Caller{Actor: bo.Actor(), Token: "t"}, transfer).ThenFails(t, sharing.ErrStaleSignIn)
	})
}
