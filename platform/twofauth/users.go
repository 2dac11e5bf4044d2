package twofauth

import (
	"context"
	"encoding/json"
)

func (r *reader) readUsers(ctx context.Context) error {
	return r.each(ctx, "users", func(row *row) {
		r.singleUser = !row.has("is_admin")
		user := User{
			ID:           row.number("id"),
			Name:         row.text("name"),
			Email:        row.text("email"),
			PasswordHash: row.text("password"),
			Admin:        r.singleUser || row.flag("is_admin"),
			SSOProvider:  row.text("oauth_provider"),
			SSOSubject:   row.text("oauth_id"),
			CreatedAt:    row.time("created_at"),
			LastSeenAt:   row.time("last_seen_at"),
		}
		if row.rejected() {
			return
		}
		user.Preferences = r.preferences(user.ID, row.text("preferences"))
		r.Users = append(r.Users, user)
		r.users[user.ID] = true
	})
}

func (r *reader) preferences(user int64, saved string) map[string]json.RawMessage {
	if r.singleUser {
		return r.takePreferences()
	}
	preferences := map[string]json.RawMessage{}
	if saved == "" || saved == "null" || saved == "[]" { // PHP writes an empty object as a list
		return preferences
	}
	if json.Unmarshal([]byte(saved), &preferences) != nil {
		r.note("users", user, "preferences is not a JSON object, so the defaults apply")
	}
	return preferences
}

// owner is a row's user. Before version 4 everything was the first user's.
func (r *reader) owner(row *row) int64 {
	if !row.has("user_id") && len(r.Users) > 0 {
		return r.Users[0].ID
	}
	return row.reference("user_id", r.users)
}
