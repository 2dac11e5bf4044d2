package web

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/users"
)

// home is where a signed-in user starts.
const home = "/accounts"

// visit is one request for a page.
type visit struct {
	*route.Request
	w    http.ResponseWriter
	site *Site
	// me is the caller as they were when the visit began. A visitor has the
	// ID 0, and no preferences.
	me   users.Profile
	zone *time.Location
}

func (v *visit) identify() (err error) {
	if _, isUser := v.Caller.Actor.User(); isUser {
		v.me, err = v.site.users.Me(v.Context(), v.Caller)
	}
	return err
}

func (v *visit) signedIn() bool { return v.me.ID != 0 }

// query returns a parameter of the address, without the white space around it.
func (v *visit) query(name string) string { return strings.TrimSpace(v.URL.Query().Get(name)) }

// redirect leads to a path of this site, given without APP_SUBDIRECTORY.
func (v *visit) redirect(path string) error {
	v.w.Header().Set("Location", v.site.address.Path(path))
	v.w.WriteHeader(http.StatusSeeOther)
	return nil
}

// done ends a change: it leads to a page, which then says what happened.
func (v *visit) done(path, message string) error {
	v.flash(notice{Tone: success, Text: message})
	return v.redirect(path)
}

// refused is done for a button without a form to show again. An error that is
// not the user's to mend is returned instead.
func (v *visit) refused(path string, err error) error {
	message, mendable := mendable(err)
	if !mendable {
		return err
	}
	v.flash(notice{Tone: danger, Text: message})
	return v.redirect(path)
}

// finish is done if err is nil, and otherwise refused.
func (v *visit) finish(path, message string, err error) error {
	if err != nil {
		return v.refused(path, err)
	}
	return v.done(path, message)
}

// localPath returns target if it is a path of this site, and otherwise "".
// Browsers read a backslash as a slash, and drop control characters.
func localPath(target string) string {
	parsed, err := url.Parse(target)
	if err != nil || !strings.HasPrefix(target, "/") || strings.HasPrefix(target, "//") ||
		strings.Contains(target, `\`) || slices.Contains(strings.Split(parsed.Path, "/"), "..") {
		return ""
	}
	return target
}

// withQuery adds name and value pairs to a path, but for those without a value.
func withQuery(path string, pairs ...string) string {
	query := url.Values{}
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			query.Set(pair[0], pair[1])
		}
	}
	if len(query) == 0 {
		return path
	}
	return path + "?" + query.Encode()
}

func (v *visit) byProxy() bool { return v.Caller.SignIn.Method == events.ByProxy }

// wantsJSON reports whether a page's script is asking, rather than the browser.
func (v *visit) wantsJSON() bool {
	return strings.HasPrefix(v.Header.Get("Accept"), "application/json")
}
