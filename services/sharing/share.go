package sharing

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// ErrOwnerAsRecipient refuses a share with the owner.
var ErrOwnerAsRecipient = refusal.New(refusal.Rejected, "You own this account, so it cannot be shared with you.")

// Grant is the answer to a request to share.
type Grant struct {
	Shares
	// New is false if everyone asked for had a share already.
	New bool
}

// ShareWithUsers adds named recipients. Those who have a share already take on
// its expiry. A share with all users that is not in force ends for good.
type ShareWithUsers struct {
	Account events.AccountID
	Users   []events.UserID
	// ExpiresAt is zero for never.
	ExpiresAt time.Time
}

// Decide answers with the requested users alone.
func (c ShareWithUsers) Decide(m state.Moment) (grant Grant, decided []events.Event, err error) {
	if err := c.check(m); err != nil {
		return Grant{}, nil, err
	}
	expiry := c.ExpiresAt.UTC()
	var granted, rescheduled []events.UserID
	for _, user := range slices.Sorted(slices.Values(c.Users)) {
		share, inForce := namedShare(m, c.Account, user)
		if !inForce {
			granted, share.Since = append(granted, user), m.Now
		} else if !share.ExpiresAt.Equal(expiry) {
			rescheduled = append(rescheduled, user)
		}
		share.ExpiresAt = expiry
		grant.Named = append(grant.Named, recipient(m, user, share))
	}
	if grant.New = len(granted) > 0; grant.New {
		decided = append(decided, events.ShareGranted{Account: c.Account, Users: granted, ExpiresAt: expiry})
	}
	if len(rescheduled) > 0 {
		decided = append(decided, events.ShareRescheduled{Account: c.Account, Users: rescheduled, ExpiresAt: expiry})
	}
	grant.Zone = zoneOf(m)
	return grant, append(decided, revokeAllUsersShare(m, c.Account)...), nil
}

func (c ShareWithUsers) check(m state.Moment) error {
	if err := admit(m, c.Account, append(c.checkUsers(m), checkExpiry(m, c.ExpiresAt)...)); err != nil {
		return err
	}
	if _, withAll := allUsersShare(m, c.Account); withAll {
		return ErrSharedWithAll
	}
	if slices.Contains(c.Users, m.Me.ID) {
		return ErrOwnerAsRecipient
	}
	return nil
}

// maxProblems keeps a long list of bad IDs from holding up the writer.
const maxProblems = 100

func (c ShareWithUsers) checkUsers(m state.Moment) (problems refusal.Fields) {
	if len(c.Users) == 0 {
		problems.Add("user_ids", "Choose at least one user.")
	}
	seen := map[events.UserID]bool{}
	for i, user := range c.Users {
		if _, exists := m.Users.Get(user); !exists {
			problems.Add(fmt.Sprintf("user_ids.%d", i), state.ErrUnknownUser.Message)
		} else if seen[user] {
			problems.Add(fmt.Sprintf("user_ids.%d", i), "This user is listed twice.")
		}
		if seen[user] = true; len(problems) == maxProblems {
			break
		}
	}
	return problems
}

// Share runs [ShareWithUsers].
func (s *Service) Share(ctx context.Context, caller state.Caller, share ShareWithUsers) (Grant, error) {
	return writer.Answer(ctx, s.writer, caller, share)
}
