package sharing

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/projections/vaultview"
)

// Recipient is a user who has, or could be given, a share. It has no email.
type Recipient struct {
	ID   events.UserID
	Name string
	// Since is zero unless a share is in force.
	Since time.Time
	// ExpiresAt is zero for never.
	ExpiresAt time.Time
}

// Shares is an account's shares that are in force.
type Shares struct {
	WithAll bool
	// ExpiresAt is that of the share with all users, or zero.
	ExpiresAt time.Time
	// Named is by ID, and empty while WithAll.
	Named []Recipient
	// Zone is the one in which the caller reads times.
	Zone *time.Location
}

func recipient(m state.Moment, id events.UserID, share vaultview.Share) Recipient {
	user, _ := m.Users.Get(id)
	return Recipient{ID: id, Name: user.Name, Since: share.Since, ExpiresAt: share.ExpiresAt}
}

func zoneOf(m state.Moment) *time.Location { return m.Preferences(m.Me).Zone() }

// Shares tells the owner with whom an account is shared.
func (s *Service) Shares(ctx context.Context, caller state.Caller, account events.AccountID) (Shares, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) (Shares, error) {
		if err := admit(m, account, nil); err != nil {
			return Shares{}, err
		}
		all, withAll := allUsersShare(m, account)
		shares := Shares{WithAll: withAll, ExpiresAt: all.ExpiresAt, Zone: zoneOf(m)}
		for _, share := range m.Vault.NamedShares(account) {
			if share.InForce(m.Terms()) {
				shares.Named = append(shares.Named, recipient(m, share.User, share))
			}
		}
		return shares, nil
	})
}

// Candidates is the users with whom an account could be shared, by ID.
type Candidates struct {
	Users []Recipient
	// Zone is the one in which the caller reads times.
	Zone *time.Location
}

// Recipients lists every user but the owner, who is the caller. A search that is
// not nil keeps the user with exactly that email or, for any other text, those
// whose name holds it. An empty search finds no one.
func (s *Service) Recipients(ctx context.Context, caller state.Caller, account events.AccountID, search *string) (Candidates, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) (Candidates, error) {
		if err := admit(m, account, nil); err != nil {
			return Candidates{}, err
		}
		found := Candidates{Zone: zoneOf(m)}
		for _, user := range matching(m, search) {
			share, withAll := allUsersShare(m, account)
			if !withAll {
				share, _ = namedShare(m, account, user.ID)
			}
			if user.ID != m.Me.ID {
				found.Users = append(found.Users, recipient(m, user.ID, share))
			}
		}
		return found, nil
	})
}

func matching(m state.Moment, search *string) []userview.User {
	if search == nil {
		return m.Users.All()
	}
	text := strings.ToLower(strings.TrimSpace(*search))
	if user, found := m.Users.WithEmail(text); found {
		return []userview.User{user}
	} else if text == "" || userview.ValidEmail(text) {
		return nil
	}
	return slices.DeleteFunc(m.Users.All(), func(user userview.User) bool { return !strings.Contains(strings.ToLower(user.Name), text) })
}
