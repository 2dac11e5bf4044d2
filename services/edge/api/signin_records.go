package api

import (
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/signin"
)

// Larger numbers select no more.
const (
	signInMostMonths  = 1200
	signInMostRecords = signin.MaxRecordedEvents
)

type signInRecordsAPI struct{ records *signin.Records }

// SignInRecordRoutes shows who signed in, or tried to, as a user.
func SignInRecordRoutes(records *signin.Records) route.Group {
	a := signInRecordsAPI{records}
	return group(
		route.Route{Name: "users.sign_ins", Method: "GET", Path: v1 + "/users/{user}/authentications", Access: route.Auditor, Target: userExists, Handle: a.ofUser},
		route.Route{Name: "me.sign_ins", Method: "GET", Path: v1 + "/user/authentications", Access: route.Member, Handle: a.ofCaller},
	)
}

func (a signInRecordsAPI) ofUser(w http.ResponseWriter, r *route.Request) error {
	return a.list(w, r, userOf(r))
}

func (a signInRecordsAPI) ofCaller(w http.ResponseWriter, r *route.Request) error {
	me, _ := r.Caller.Actor.User()
	return a.list(w, r, me)
}

func (a signInRecordsAPI) list(w http.ResponseWriter, r *route.Request, user events.UserID) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	filter := signin.RecordFilter{Months: signInCount(in, "period", signInMostMonths), Limit: signInCount(in, "limit", signInMostRecords)}
	if err := in.err(); err != nil {
		return err
	}
	list, err := a.records.Of(r.Context(), r.Caller, user, filter)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, each(list.Records, func(record signin.Record) signInRecordView { return viewSignInRecord(record, list.Zone) }))
}

// signInCount reads a number that may be left out, but not left empty.
func signInCount(in *input, name string, most int64) int {
	if !in.has(name) {
		return 0
	}
	in.require(name)
	count := valueOr(in.integer(name), 0)
	if count < 0 {
		in.problems.Add(name, fmt.Sprintf("The %s field must not be negative.", name))
	}
	return int(min(count, most))
}

type signInRecordView struct {
	ID          uint64               `json:"id"`
	Address     string               `json:"ip_address"`
	UserAgent   string               `json:"user_agent"`
	Browser     string               `json:"browser"`
	Platform    string               `json:"platform"`
	Device      string               `json:"device"`
	LoginAt     *string              `json:"login_at"`
	LoginAtISO  *string              `json:"login_at_iso"`
	LogoutAt    *string              `json:"logout_at"`
	LogoutAtISO *string              `json:"logout_at_iso"`
	Successful  bool                 `json:"login_successful"`
	Duration    *string              `json:"duration"`
	Method      *events.SignInMethod `json:"login_method"`
}

func viewSignInRecord(record signin.Record, zone *time.Location) signInRecordView {
	view := signInRecordView{
		ID:      record.ID.Position<<16 | uint64(record.ID.Index), //nolint:gosec // an index has 16 bits
		Address: record.Client.Address, UserAgent: record.Client.UserAgent,
		Browser: record.Browser, Platform: record.Platform, Device: record.Device, Successful: record.Successful,
	}
	view.LoginAt, view.LoginAtISO = signInTime(record.SignedIn, zone)
	view.LogoutAt, view.LogoutAtISO = signInTime(record.SignedOut, zone)
	if view.LoginAt != nil && view.LogoutAt != nil {
		view.Duration = new(strings.TrimSuffix(ago(record.SignedIn, record.SignedOut), " ago"))
	}
	if record.Method == events.ByPassword || record.Method == events.ByPasskey {
		view.Method = &record.Method
	}
	return view
}

func signInTime(t time.Time, zone *time.Location) (prose, twin *string) {
	if t.IsZero() {
		return nil, nil
	}
	return new(spelledOut(t, zone)), new(iso(t))
}
