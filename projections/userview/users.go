// Package userview is the read model of users: who exists, their roles,
// passwords and preferences.
package userview

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
)

// User is a snapshot, which stays valid after the state has moved on.
type User struct {
	ID           events.UserID
	Name, Email  string
	Admin        bool
	Auditor      bool
	RegisteredAt time.Time
	Password     events.Password
	// Generation rises whenever the user's existing sign-ins must end.
	Generation int
	// Saved holds the preferences that the user has set. It is never changed
	// in place.
	Saved map[string]json.RawMessage
	// Erased is true only when looking back at someone deleted since.
	Erased bool
}

// Users is the read model. The zero value is ready to use.
type Users struct {
	byID    map[events.UserID]User
	byEmail map[string]events.UserID
	byName  map[string]events.UserID
	admins  int
	lastID  events.UserID
}

// Get returns a user who has not been deleted.
func (u *Users) Get(id events.UserID) (User, bool) {
	user, exists := u.byID[id]
	return user, exists
}

// WithEmail finds a user by email, in any case.
func (u *Users) WithEmail(email string) (User, bool) { return u.Get(u.byEmail[fold(email)]) }

// WithName finds a user by name, in any case.
func (u *Users) WithName(name string) (User, bool) { return u.Get(u.byName[fold(name)]) }

func fold(text string) string { return strings.ToLower(strings.TrimSpace(text)) }

// All lists the users by ID.
func (u *Users) All() []User {
	return slices.SortedFunc(maps.Values(u.byID), func(a, b User) int { return cmp.Compare(a.ID, b.ID) })
}

// Count returns the number of users.
func (u *Users) Count() int { return len(u.byID) }

// NextID returns the ID for the next user.
func (u *Users) NextID() events.UserID { return u.lastID + 1 }

// IsLastAdmin reports whether user is the only administrator.
func (u *Users) IsLastAdmin(user User) bool { return user.Admin && u.admins == 1 }
