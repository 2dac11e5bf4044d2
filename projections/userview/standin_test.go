package userview_test

import (
	"strings"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/userview"
)

func TestStandInsAreValidAndFree(t *testing.T) {
	var users userview.Users
	for i, name := range []string{"ada", "ADA", "a b", "a@b", ".a..b.", "...", "auth0|1", "名前", "a\nb", `"<a>"`, strings.Repeat("é", 300), strings.Repeat("é", 301)} {
		id := events.UserID(i + 1)
		profile := userview.CleanProfile(users.FreeName(0, name), users.StandInEmail(0, name, "remote"))
		if err := users.CheckProfile(0, profile).Err(); err != nil {
			t.Fatalf("%q became %q: %v", name, profile, err)
		}
		users.Apply(events.Recorded{Event: events.UserRegistered{User: id, Sealed: events.Seal(events.Registration{Profile: profile})}})
		if again := userview.CleanProfile(users.FreeName(id, name), users.StandInEmail(id, name, "remote")); again != profile {
			t.Errorf("%q became %q, and then %q", name, profile, again)
		}
	}
}

func TestNoStandInHasAMailbox(t *testing.T) {
	for email, want := range map[string]bool{
		"ada@example.org": true, "ada@github.example.org": true,
		"ada@remote": false, "7@openid": false, "7@github": false, "user-7@migrated.invalid": false, "": false,
	} {
		if (userview.User{Email: email}).HasMailbox() != want {
			t.Errorf("%q has a mailbox: want %t", email, want)
		}
	}
}
