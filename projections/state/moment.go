package state

import (
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/userview"
)

// Refusals that any command or query can meet.
var (
	ErrNotAdmin    = refusal.New(refusal.Forbidden, "Only an administrator may do this.")
	ErrNotAuditor  = refusal.New(refusal.Forbidden, "Only an administrator or an auditor may do this.")
	ErrNotOperator = refusal.New(refusal.Forbidden, "Only the operator may do this, on the server's machine.")
	ErrUnknownUser = refusal.New(refusal.NotFound, "There is no such user.")
)

// Moment is all that a decision or a query may look at: the state, a caller
// whose credentials hold in it, and the time. It must not be kept, and the
// state must not be changed through it.
type Moment struct {
	*State
	Caller Caller
	// Me is the caller's user, or has the ID 0 if the caller is not a user.
	Me  userview.User
	Now time.Time
}

// At returns the moment, or [ErrUnauthenticated].
func (s *State) At(now time.Time, caller Caller) (Moment, error) {
	me, err := s.authenticate(caller, now)
	return Moment{State: s, Caller: caller, Me: me, Now: now}, err
}

// RequireUser passes any user.
func (m Moment) RequireUser() error {
	if m.Me.ID == 0 {
		return ErrUnauthenticated
	}
	return nil
}

// RequireAdmin passes administrators, the operator and Twofold itself.
func (m Moment) RequireAdmin() error { return m.require(m.Me.Admin, ErrNotAdmin) }

// RequireAuditor passes auditors too.
func (m Moment) RequireAuditor() error { return m.require(m.Me.Admin || m.Me.Auditor, ErrNotAuditor) }

// RequireOperator passes the operator and Twofold itself, and no user.
func (m Moment) RequireOperator() error { return m.require(false, ErrNotOperator) }

func (m Moment) require(hasRole bool, otherwise error) error {
	switch {
	case hasRole || m.Caller.Actor == events.Operator || m.Caller.Actor == events.System:
		return nil
	case m.Me.ID == 0:
		return ErrUnauthenticated
	}
	return otherwise
}

// User returns a user, or [ErrUnknownUser].
func (m Moment) User(id events.UserID) (userview.User, error) {
	user, exists := m.Users.Get(id)
	if !exists {
		return user, ErrUnknownUser
	}
	return user, nil
}

// Administer returns a user to a caller who may manage users.
func (m Moment) Administer(id events.UserID) (userview.User, error) {
	if err := m.RequireAdmin(); err != nil {
		return userview.User{}, err
	}
	return m.User(id)
}
