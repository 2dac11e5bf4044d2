package users_test

import (
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/users"
)

const ada, bo, cy = decidetest.Ada, decidetest.Bo, decidetest.Cy

var (
	team      = decidetest.Team()
	twoAdmins = team.And(events.UserPromoted{User: bo})
)

func TestPromoteUser(t *testing.T) {
	t.Run("an administrator promotes a member", func(t *testing.T) {
		team.When(ada, users.PromoteUser{User: bo}).Then(t, events.UserPromoted{User: bo})
	})
	t.Run("promoting an administrator records nothing", func(t *testing.T) {
		twoAdmins.When(ada, users.PromoteUser{User: bo}).Then(t)
	})
	t.Run("a member cannot promote themselves", func(t *testing.T) {
		team.When(bo, users.PromoteUser{User: bo}).ThenFails(t, state.ErrNotAdmin)
	})
	t.Run("nor can an auditor", func(t *testing.T) {
		team.And(events.AuditorToggled{User: bo, Enabled: true}).When(bo, users.PromoteUser{User: bo}).ThenFails(t, state.ErrNotAdmin)
	})
	t.Run("a deleted user cannot be promoted", func(t *testing.T) {
		team.And(events.UserDeleted{User: bo}).When(ada, users.PromoteUser{User: bo}).ThenFails(t, state.ErrUnknownUser)
	})
	t.Run("a sign-in from before a password change is void", func(t *testing.T) {
		team.And(events.PasswordChanged{User: ada}).WhenCalledBy(team.As(ada), users.PromoteUser{User: bo}).ThenFails(t, state.ErrUnauthenticated)
	})
}

func TestThereIsAlwaysAnAdministrator(t *testing.T) {
	adasProof := users.Proof{Hash: "hash of Ada"}
	t.Run("the last cannot be demoted, be deleted or leave", func(t *testing.T) {
		team.When(ada, users.DemoteUser{User: ada}).ThenFails(t, users.ErrLastAdmin)
		team.When(ada, users.DeleteUser{User: ada}).ThenFails(t, users.ErrLastAdmin)
		team.When(ada, users.Leave{Proof: adasProof}).ThenFails(t, users.ErrLastAdminLeaving)
	})
	t.Run("one of two can", func(t *testing.T) {
		twoAdmins.When(ada, users.DemoteUser{User: ada}).Then(t, events.UserDemoted{User: ada})
		twoAdmins.When(bo, users.DeleteUser{User: ada}).Then(t, events.UserDeleted{User: ada})
		twoAdmins.When(ada, users.Leave{Proof: adasProof}).Then(t, events.UserDeleted{User: ada})
	})
	t.Run("a deleted one does not count", func(t *testing.T) {
		twoAdmins.And(events.UserDeleted{User: bo}).When(ada, users.DemoteUser{User: ada}).ThenFails(t, users.ErrLastAdmin)
	})
}

func TestAProofOfAnOldPasswordIsVoid(t *testing.T) {
	changed := team.And(events.PasswordChanged{User: cy, Sealed: events.Seal(events.Password{Hash: "a new hash"})})
	changed.When(cy, users.Leave{Proof: users.Proof{Hash: "hash of Cy"}}).ThenFails(t, users.ErrWrongPassword)
}

func TestATokenCannotMakeAnother(t *testing.T) {
	issued := team.And(events.TokenIssued{User: bo, Token: "t", ExpiresAt: decidetest.Start.Add(time.Hour)})
	bearer := state.Caller{Actor: bo.Actor(), Token: "t"}
	issued.WhenCalledBy(bearer, users.IssueToken{ID: "u", Name: "more"}).ThenFails(t, users.ErrTokenFromToken)
}
