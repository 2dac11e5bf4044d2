package web

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/users"
)

var errorPage = page[errorView]("error.html")

type errorView struct {
	Title, Text string
	// Next is the path that Button leads to.
	Next, Button string
}

var errorTitles = map[int]string{
	http.StatusBadRequest:            "That did not work",
	http.StatusForbidden:             "Not allowed",
	http.StatusNotFound:              "Not found",
	http.StatusMethodNotAllowed:      "Not available",
	http.StatusRequestEntityTooLarge: "Too large",
	http.StatusTooManyRequests:       "Too many attempts",
	http.StatusInternalServerError:   "Something went wrong",
	http.StatusServiceUnavailable:    "Unavailable for a moment",
}

const lockedNotice = "You were signed out to keep your codes safe. Sign in to carry on."

// fail answers an error with a page, or with JSON if a script asked for that.
func (s *Site) fail(w http.ResponseWriter, r *route.Request, err error) {
	v := &visit{Request: r, w: w, site: s}
	if v.wantsJSON() {
		api.Fail(w, r, err)
		return
	}
	switch refusal.KindOf(err) {
	case refusal.Idle:
		v.flash(notice{Tone: info, Text: lockedNotice})
		fallthrough
	case refusal.Unauthenticated:
		_ = v.redirect(signInPath(v.wayBack())) // redirecting cannot fail
		return
	case refusal.Unavailable: // asking who is calling would only wait again
	default:
		if v.identify() != nil {
			v.me = users.Profile{}
		}
	}
	status := route.Status(err)
	view := errorView{Title: cmp.Or(errorTitles[status], errorTitles[http.StatusBadRequest]), Text: wordsOf(err), Next: "/", Button: "Back to the start"}
	if errorPage.showAs(v, status, view) != nil {
		http.Error(w, view.Text, status)
	}
}

// wayBack returns the page to come back to after signing in: the one asked for,
// or the one whose form was sent.
func (v *visit) wayBack() string {
	if v.Method == http.MethodGet {
		return v.URL.RequestURI()
	}
	from, err := url.Parse(v.Referer())
	if err != nil {
		return ""
	}
	return strings.TrimPrefix(from.RequestURI(), v.site.address.Prefix)
}

func signInPath(next string) string {
	if next == home || next == "/" {
		next = ""
	}
	return withQuery("/login", "next", localPath(next))
}
