package userview

import "github.com/twofold/twofold/events"

// Reserve keeps IDs up to last from being given out. Only a fold may call it.
func (u *Users) Reserve(last events.UserID) { u.lastID = max(u.lastID, last) }
