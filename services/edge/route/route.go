// Package route declares HTTP routes as data, so that each must say who may
// call it, and so that tests can walk them all.
package route

import (
	"net/http"
	"strings"

	"github.com/twofold/twofold/projections/state"
)

// APIPrefix starts the paths that take a bearer token, and answer any origin.
const APIPrefix = "/api/v1"

// DefaultMaxBody is the most that a request may send, unless its route says more.
const DefaultMaxBody = 1 << 20

// Access is who may call a route. The zero value lets no one: the router
// refuses to start with it. Services check rights again; this only turns
// callers away early, and in the order that clients expect.
type Access int

const (
	// Open routes are not identified, limited or checked for their origin, and
	// set their own headers. They must change nothing.
	Open Access = iota + 1
	// Public routes treat every caller as anonymous.
	Public
	// Visitor routes know a signed-in caller, and take anyone else too.
	Visitor
	// Member routes are for any user.
	Member
	// Auditor routes are for auditors and administrators.
	Auditor
	// Admin routes are for administrators.
	Admin
	// Operator routes exist only on the socket in the data folder.
	Operator
)

// Handler answers a request. If it returns an error it must have written
// nothing, or else the connection is cut.
type Handler func(w http.ResponseWriter, r *Request) error

// Route is one method on one path.
type Route struct {
	// Name is "noun.verb". It labels the route in logs and refusals.
	Name   string
	Method string
	// Path is a gorilla/mux template, below APP_SUBDIRECTORY.
	Path   string
	Access Access
	Handle Handler

	// Target, if set, refuses a path that names nothing. It runs before the
	// check of the caller's role.
	Target func(m state.Moment, r *Request) error
	// MaxBody, if set, replaces DefaultMaxBody.
	MaxBody int64
	// Acts marks a GET that changes or reveals something, which another site
	// must not be able to make a browser send.
	Acts bool
}

// InAPI reports whether the route lies under APIPrefix.
func (r *Route) InAPI() bool { return strings.HasPrefix(r.Path, APIPrefix+"/") }

// Group is routes that fail in the same way.
type Group struct {
	Routes []Route
	// Fail writes the reply for an error from the gate or a handler.
	Fail func(w http.ResponseWriter, r *Request, err error)
	// Pages means that Fail writes a page for a person to read.
	Pages bool
}

// Observer hears of each error before it is answered.
type Observer interface {
	Failed(r *Request, err error)
}
