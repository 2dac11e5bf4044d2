package users

import (
	"cmp"
	"context"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
)

// Profile is a user as they see themselves.
type Profile struct {
	userview.User
	Preferences     preferences.Set
	Sharing         bool
	AllUsersSharing bool
	// Identities are their links to single sign-on providers, oldest first.
	Identities []credentialview.Identity
}

// Row is a user as an administrator's list shows them.
type Row struct {
	Profile
	// Accounts counts the 2FA accounts that they own.
	Accounts int
	LastSeen time.Time
}

// Detail is all that an administrator may know of a user.
type Detail struct {
	Row
	Tokens, Passkeys int
	// ResetIssuedAt is zero unless a password reset link is unused.
	ResetIssuedAt time.Time
	ResetExpired  bool
}

func profileOf(m state.Moment, user userview.User) Profile {
	user.Password.Hash = ""
	return Profile{
		User:            user,
		Preferences:     m.Preferences(user),
		Sharing:         m.Settings.On(settingsview.EnableSharing),
		AllUsersSharing: m.Settings.On(settingsview.EnableAllUsersSharing),
		Identities:      m.Credentials.Identities.Of(user.ID),
	}
}

func rowOf(m state.Moment, user userview.User) Row {
	return Row{Profile: profileOf(m, user), Accounts: m.Vault.OwnedCount(user.ID), LastSeen: user.RegisteredAt}
}

func detailOf(m state.Moment, user userview.User) Detail {
	detail := Detail{Row: rowOf(m, user), Tokens: len(m.Credentials.Tokens.Live(user.ID, m.Now)), Passkeys: len(m.Credentials.Passkeys.Of(user.ID))}
	if link, pending := m.Credentials.Links.Pending(user.ID, events.PasswordReset); pending {
		detail.ResetIssuedAt, detail.ResetExpired = link.IssuedAt, link.Expired(m.Now)
	}
	return detail
}

// Me returns the caller.
func (s *Service) Me(ctx context.Context, caller state.Caller) (Profile, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) (Profile, error) {
		return profileOf(m, m.Me), m.RequireUser()
	})
}

// List returns every user, by ID, to an administrator or auditor.
func (s *Service) List(ctx context.Context, caller state.Caller) ([]Row, error) {
	var position eventlog.Position
	rows, err := state.Query(ctx, s.state, caller, func(m state.Moment) (rows []Row, err error) {
		if err := m.RequireAuditor(); err != nil {
			return nil, err
		}
		position = m.Tip.Position
		for _, user := range m.Users.All() {
			rows = append(rows, rowOf(m, user))
		}
		return rows, nil
	})
	s.addVisits(ctx, position, rows)
	return rows, err
}

// Show returns one user to an administrator or auditor.
func (s *Service) Show(ctx context.Context, caller state.Caller, id events.UserID) (Detail, error) {
	var position eventlog.Position
	detail, err := state.Query(ctx, s.state, caller, func(m state.Moment) (Detail, error) {
		user, err := m.User(id)
		position = m.Tip.Position
		return detailOf(m, user), cmp.Or(m.RequireAuditor(), err)
	})
	if err != nil {
		return Detail{}, err
	}
	detail.Row = s.withVisit(ctx, position, detail.Row)
	return detail, nil
}

func (s *Service) withVisit(ctx context.Context, position eventlog.Position, row Row) Row {
	rows := []Row{row}
	s.addVisits(ctx, position, rows)
	return rows[0]
}

// addVisits does its best: users must stay manageable while the history index
// is being rebuilt, and then show as last seen when they registered.
func (s *Service) addVisits(ctx context.Context, position eventlog.Position, rows []Row) {
	if len(rows) == 0 {
		return
	}
	visits, _ := s.history.LastVisits(ctx, position, rows[0].ID, rows[len(rows)-1].ID)
	for i, row := range rows {
		if visit, visited := visits[row.ID]; visited {
			rows[i].LastSeen = visit
		}
	}
}
