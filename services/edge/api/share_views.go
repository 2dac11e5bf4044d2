package api

import (
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/sharing"
)

type sharesView struct {
	Account   events.AccountID `json:"twofaccount_id"`
	WithAll   bool             `json:"is_shared_with_all"`
	ExpiresAt time.Time        `json:"expires_at,omitzero"`
	Named     []recipientView  `json:"specific_users,omitzero"`
}

func viewShares(account events.AccountID, shares sharing.Shares) sharesView {
	view := sharesView{Account: account, WithAll: shares.WithAll, ExpiresAt: shares.ExpiresAt}
	if !shares.WithAll {
		view.Named = viewRecipients(shares.Named, shares.Zone)
	}
	return view
}

type recipientView struct {
	ID        events.UserID `json:"id"`
	Name      string        `json:"name"`
	Shared    bool          `json:"is_shared_with"`
	Since     string        `json:"is_shared_since,omitempty"`
	SinceISO  string        `json:"is_shared_since_iso,omitempty"`
	ExpiresAt time.Time     `json:"expires_at,omitzero"`
}

func viewRecipients(users []sharing.Recipient, zone *time.Location) []recipientView {
	return each(users, func(user sharing.Recipient) recipientView {
		view := recipientView{ID: user.ID, Name: user.Name, Shared: !user.Since.IsZero(), ExpiresAt: user.ExpiresAt}
		if view.Shared {
			view.Since, view.SinceISO = spelledOut(user.Since, zone), iso(user.Since)
		}
		return view
	})
}

type transferView struct {
	Account events.AccountID `json:"twofaccount_id"`
	Owner   events.UserID    `json:"owner_id"`
}
