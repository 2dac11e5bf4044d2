package api

import (
	"encoding/json"
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/sharing"
)

type sharesAPI struct{ sharing *sharing.Service }

// ShareRoutes lets owners share their accounts, and give them away.
func ShareRoutes(service *sharing.Service) route.Group {
	a := sharesAPI{service}
	const shares = accountPath + "/shares"
	shareable := func(m state.Moment, r *route.Request) error { return sharing.Shareable(m, accountOf(r)) }
	withAll := func(m state.Moment, r *route.Request) error { return sharing.ShareableWithAll(m, accountOf(r)) }
	return group(
		route.Route{Name: "shares.list", Method: "GET", Path: shares, Access: route.Member, Target: shareable, Handle: a.list},
		route.Route{Name: "shares.grant", Method: "POST", Path: shares, Access: route.Member, Target: shareable, Handle: a.grant},
		route.Route{Name: "shares.revoke_all", Method: "DELETE", Path: shares, Access: route.Member, Target: shareable, Handle: a.revokeAll},
		route.Route{Name: "shares.grant_all", Method: "POST", Path: shares + "/all", Access: route.Member, Target: withAll, Handle: a.grantAll},
		route.Route{Name: "shares.revoke", Method: "DELETE", Path: shares + "/{user}", Access: route.Member, Handle: a.revoke},
		route.Route{Name: "shares.recipients", Method: "GET", Path: accountPath + "/recipients", Access: route.Member, Target: shareable, Handle: a.recipients},
		route.Route{Name: "accounts.transfer", Method: "PATCH", Path: accountPath + "/owner", Access: route.Member, Target: shareable, Handle: a.transfer},
	)
}

// readShareExpiry gives the zero time for none.
func readShareExpiry(in *input) time.Time {
	return valueOr(optional(in, "expires_at", "a time in RFC 3339 form, such as 2030-01-31T17:00:00Z", func(raw json.RawMessage) (time.Time, bool) {
		text, _ := scalar.Text(raw)
		at, err := time.Parse(time.RFC3339, strings.ToUpper(text))
		return at, err == nil && !at.IsZero()
	}), time.Time{})
}

func readShareUsers(in *input) []events.UserID {
	if in.has("user_ids") || in.blank("user_id") {
		return readIDList[events.UserID](in, "user_ids")
	}
	return []events.UserID{events.UserID(valueOr(in.integer("user_id"), 0))}
}

func (a sharesAPI) list(w http.ResponseWriter, r *route.Request) error {
	shares, err := a.sharing.Shares(r.Context(), r.Caller, accountOf(r))
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewShares(accountOf(r), shares))
}

func (a sharesAPI) grant(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	share := sharing.ShareWithUsers{Account: accountOf(r), Users: readShareUsers(in), ExpiresAt: readShareExpiry(in)}
	if err := in.err(); err != nil {
		return err
	}
	grant, err := a.sharing.Share(r.Context(), r.Caller, share)
	if errors.Is(err, sharing.ErrOwnerAsRecipient) {
		return respondFieldReason(w, http.StatusUnprocessableEntity, "user_ids", err.Error())
	}
	return respondGrant(w, r, grant, err)
}

func (a sharesAPI) grantAll(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	share := sharing.ShareWithAll{Account: accountOf(r), ExpiresAt: readShareExpiry(in)}
	if err := in.err(); err != nil {
		return err
	}
	grant, err := a.sharing.ShareWithAll(r.Context(), r.Caller, share)
	return respondGrant(w, r, grant, err)
}

func respondGrant(w http.ResponseWriter, r *route.Request, grant sharing.Grant, err error) error {
	if err != nil {
		return err
	}
	status := http.StatusOK
	if grant.New {
		status = http.StatusCreated
	}
	return respond(w, status, viewShares(accountOf(r), grant.Shares))
}

func (a sharesAPI) revoke(w http.ResponseWriter, r *route.Request) error {
	return noContent(w, a.sharing.Revoke(r.Context(), r.Caller, accountOf(r), userOf(r)))
}

func (a sharesAPI) revokeAll(w http.ResponseWriter, r *route.Request) error {
	return noContent(w, a.sharing.RevokeAll(r.Context(), r.Caller, accountOf(r)))
}

func (a sharesAPI) recipients(w http.ResponseWriter, r *route.Request) error {
	var search *string
	if values, sent := r.URL.Query()["filter[nameOrEmail]"]; sent {
		search = &values[len(values)-1]
	}
	found, err := a.sharing.Recipients(r.Context(), r.Caller, accountOf(r), search)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewRecipients(found.Users, found.Zone))
}

func (a sharesAPI) transfer(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	to, confirmation := events.UserID(valueOr(in.integer("new_owner_id"), 0)), in.verbatim("confirm_password")
	if err := in.err(); err != nil {
		return err
	}
	err = a.sharing.Transfer(r.Context(), r.Caller, accountOf(r), to, confirmation)
	if errors.Is(err, sharing.ErrStaleSignIn) {
		return respond(w, http.StatusUnauthorized, failure{Message: "unauthorized", Reason: err.Error()})
	} else if err != nil {
		return err
	}
	return respond(w, http.StatusOK, transferView{accountOf(r), to})
}
