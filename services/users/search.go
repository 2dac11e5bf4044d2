package users

import (
	"context"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/state"
)

// visitsPatience is how long a page of users waits for the history index.
const visitsPatience = time.Second

// Search asks for one page of the users whose name, email or ID matches Text.
type Search struct {
	Text string
	// Page counts from 1. One past the end gives the last.
	Page, PerPage int
}

// Found is a page of users, by ID, and how many match in all.
type Found struct {
	Users []Detail
	Total int
}

// Search finds users for an administrator or auditor. Only those on the page are
// looked at in detail.
func (s *Service) Search(ctx context.Context, caller state.Caller, search Search) (Found, error) {
	var position eventlog.Position
	found, err := state.Query(ctx, s.state, caller, func(m state.Moment) (found Found, err error) {
		if err := m.RequireAuditor(); err != nil {
			return found, err
		}
		ids := m.Users.Matching(search.Text)
		position, found.Total = m.Tip.Position, len(ids)
		skipped := max(0, min(search.Page-1, (len(ids)-1)/search.PerPage)) * search.PerPage
		for _, id := range ids[skipped:min(len(ids), skipped+search.PerPage)] {
			user, _ := m.Users.Get(id)
			found.Users = append(found.Users, detailOf(m, user))
		}
		return found, nil
	})
	ctx, cancel := context.WithTimeout(ctx, visitsPatience)
	defer cancel()
	// One by one, since thousands of other users may lie between two matches.
	for i, user := range found.Users {
		found.Users[i].Row = s.withVisit(ctx, position, user.Row)
	}
	return found, err
}
