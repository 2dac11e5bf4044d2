package credentialview

import (
	"time"

	"github.com/twofold/twofold/events"
)

// LinkLifetime is how long a link works after it was issued.
const LinkLifetime = 60 * time.Minute

// Link is a password reset or passkey recovery link that has not been used.
type Link struct {
	// Event is the one that issued the link.
	Event    events.ID
	User     events.UserID
	Purpose  events.LinkPurpose
	IssuedAt time.Time
	// Mailed is false for a link that was printed for the operator.
	Mailed bool
	events.LinkDetails
}

// ExpiresAt is the first instant at which the link no longer works.
func (l Link) ExpiresAt() time.Time { return l.IssuedAt.Add(LinkLifetime) }

// Expired reports whether the link's time is up.
func (l Link) Expired(now time.Time) bool { return !now.Before(l.ExpiresAt()) }

// Links holds each user's newest link of each purpose. A link ends when it is
// used, and when its user's password or email changes.
type Links struct {
	pending map[linkSlot]Link
}

type linkSlot struct {
	user    events.UserID
	purpose events.LinkPurpose
}

// Pending returns a user's unused link, which may have expired.
func (l *Links) Pending(user events.UserID, purpose events.LinkPurpose) (Link, bool) {
	link, exists := l.pending[linkSlot{user, purpose}]
	return link, exists
}

// Live returns the one link of a purpose that works for a user, if any does.
func (l *Links) Live(user events.UserID, purpose events.LinkPurpose, now time.Time) (Link, bool) {
	link, exists := l.Pending(user, purpose)
	if !exists || link.Expired(now) {
		return Link{}, false
	}
	return link, true
}

func (l *Links) apply(r events.Recorded) {
	switch e := r.Event.(type) {
	case events.LinkIssued:
		if l.pending == nil {
			l.pending = map[linkSlot]Link{}
		}
		l.pending[linkSlot{e.User, e.Purpose}] = Link{Event: r.ID, User: e.User, Purpose: e.Purpose, IssuedAt: r.Time, Mailed: e.Mailed, LinkDetails: e.Private}
	case events.LinkUsed:
		delete(l.pending, linkSlot{e.User, e.Purpose})
	case events.ProfileUpdated:
		l.end(e.User, func(link Link) bool { return link.Email != e.Private.Email })
	case events.PasswordChanged:
		l.end(e.User, func(Link) bool { return true })
	case events.UserDeleted:
		l.end(e.User, func(Link) bool { return true })
	}
}

func (l *Links) end(user events.UserID, ends func(Link) bool) {
	for _, purpose := range []events.LinkPurpose{events.PasswordReset, events.PasskeyRecovery} {
		if link, exists := l.Pending(user, purpose); exists && ends(link) {
			delete(l.pending, linkSlot{user, purpose})
		}
	}
}
