package web

import (
	"net/http"
	"strings"

	"github.com/twofold/twofold/projections/preferences"
)

// frame is what the layout shows around a page.
type frame struct {
	Product string
	Version Version
	Theme   string
	// Section is the part of the navigation that the page belongs to.
	Section string
	Flash   notice
	// Posted marks the answer to a form, whose address is not one to come back to.
	Posted bool
	// User is nil for a visitor.
	User *frameUser
}

type frameUser struct {
	Name string
	// Email is empty if the user would rather not have it shown.
	Email          string
	Admin, Auditor bool
	// NewVersion is a newer release, for administrators.
	NewVersion string
	// LockAfter is the minutes without activity that sign the user out. 0 is
	// never, and -1 is as soon as a code has been copied.
	LockAfter int64
	// UrgePassword is set while an administrator knows the user's password.
	UrgePassword bool
	// ByProxy users can only sign out at the proxy, if it has a ProxyLogout.
	ByProxy     bool
	ProxyLogout string
}

func (v *visit) frame() frame {
	f := frame{
		Product: v.site.address.Name, Version: v.site.version, Theme: "system",
		Section: sectionOf(v.URL.Path), Flash: v.takeFlash(), Posted: v.Method == http.MethodPost,
	}
	if !v.signedIn() {
		return f
	}
	chosen := v.me.Preferences
	f.Theme = preferences.Theme.Of(chosen)
	f.User = &frameUser{
		Name: v.me.Name, Admin: v.me.Admin, Auditor: v.me.Admin || v.me.Auditor,
		NewVersion:   v.newVersion(),
		LockAfter:    preferences.KickUserAfter.Of(chosen),
		UrgePassword: v.me.Password.ChosenByAdmin && !v.byProxy(),
		ByProxy:      v.byProxy(), ProxyLogout: v.site.config.SignIn.Proxy.LogoutURL,
	}
	if preferences.ShowEmailInFooter.Of(chosen) {
		f.User.Email = v.me.Email
	}
	return f
}

// newVersion does its best: no page should fail for the sake of its footer.
func (v *visit) newVersion() string {
	tag, _ := v.site.system.NewerRelease(v.Context(), v.Caller)
	return tag
}

func sectionOf(path string) string {
	switch first, _, _ := strings.Cut(strings.TrimPrefix(path, "/"), "/"); first {
	case "accounts", "account", "groups", "group":
		return "codes"
	default:
		return first
	}
}

// tab is one link of a row of tabs.
type tab struct {
	Path, Label string
	Current     bool
}

// shownSecret is a value to copy now, because it cannot be shown again.
type shownSecret struct{ ID, Label, Value string }
