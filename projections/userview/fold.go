package userview

import (
	"encoding/json"
	"maps"

	"github.com/twofold/twofold/events"
)

// Apply folds one event.
func (u *Users) Apply(r events.Recorded) {
	switch e := r.Event.(type) {
	case events.UserRegistered:
		u.lastID = max(u.lastID, e.User)
		u.put(User{
			ID: e.User, Name: e.Private.Name, Email: e.Private.Email, Password: e.Private.Password,
			RegisteredAt: r.Time, Erased: e.Erased,
		})
	case events.UserDeleted:
		u.remove(e.User)
	case events.UserPromoted:
		u.update(e.User, func(user *User) { user.Admin = true })
	case events.UserDemoted:
		u.update(e.User, func(user *User) { user.Admin = false })
	case events.AuditorToggled:
		u.update(e.User, func(user *User) { user.Auditor = e.Enabled })
	case events.ProfileUpdated:
		u.update(e.User, func(user *User) { user.Name, user.Email = e.Private.Name, e.Private.Email })
	case events.PasswordChanged:
		u.update(e.User, func(user *User) { user.Password, user.Generation = e.Private, user.Generation+1 })
	case events.PasswordRehashed:
		u.update(e.User, func(user *User) { user.Password = e.Private })
	case events.PreferenceSet:
		if !e.Erased {
			u.update(e.User, func(user *User) { user.Saved = with(user.Saved, e.Private) })
		}
	}
}

func with(saved map[string]json.RawMessage, preference events.NamedValue) map[string]json.RawMessage {
	changed := make(map[string]json.RawMessage, len(saved)+1)
	maps.Copy(changed, saved)
	changed[preference.Name] = preference.Value
	return changed
}

func (u *Users) update(id events.UserID, change func(*User)) {
	if user, exists := u.byID[id]; exists {
		u.remove(id)
		change(&user)
		u.put(user)
	}
}

func (u *Users) put(user User) {
	if u.byID == nil {
		u.byID, u.byEmail, u.byName = map[events.UserID]User{}, map[string]events.UserID{}, map[string]events.UserID{}
	}
	u.byID[user.ID] = user
	if user.Email != "" {
		u.byEmail[fold(user.Email)], u.byName[fold(user.Name)] = user.ID, user.ID
	}
	if user.Admin {
		u.admins++
	}
}

func (u *Users) remove(id events.UserID) {
	user := u.byID[id]
	delete(u.byID, id)
	delete(u.byEmail, fold(user.Email))
	delete(u.byName, fold(user.Name))
	if user.Admin {
		u.admins--
	}
}

// Reserve keeps IDs up to last from being given out. Only a fold may call it.
func (u *Users) Reserve(last events.UserID) { u.lastID = max(u.lastID, last) }
