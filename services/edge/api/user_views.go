package api

import (
	"encoding/json"
	"net/http"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/users"
)

type userView struct {
	ID                   events.UserID   `json:"id"`
	Name                 string          `json:"name"`
	Email                string          `json:"email"`
	OAuthProvider        *string         `json:"oauth_provider"`
	AuthenticatedByProxy *bool           `json:"authenticated_by_proxy,omitempty"`
	Preferences          preferences.Set `json:"preferences"`
	AppSettings          appSettingsView `json:"appSettings"`
	IsAdmin              bool            `json:"is_admin"`
	IsAuditor            bool            `json:"is_auditor"`
}

type appSettingsView struct {
	EnableSharing              bool `json:"enableSharing"`
	EnableAllUsersSharingScope bool `json:"enableAllUsersSharingScope"`
}

func viewUser(r *route.Request, p users.Profile) userView {
	return userView{
		ID: p.ID, Name: p.Name, Email: p.Email, IsAdmin: p.Admin, IsAuditor: p.Auditor,
		OAuthProvider:        orNull(string(shownIdentity(p).Provider)),
		AuthenticatedByProxy: new(r.Caller.SignIn.Method == events.ByProxy),
		Preferences:          p.Preferences,
		AppSettings:          appSettingsView{p.Sharing, p.AllUsersSharing},
	}
}

// shownIdentity is the oldest, since 2FAuth's views have room for one.
func shownIdentity(p users.Profile) credentialview.Identity {
	if len(p.Identities) == 0 {
		return credentialview.Identity{}
	}
	return p.Identities[0]
}

type signedInView struct {
	message
	userView
}

type userRowView struct {
	userView
	OAuthID       *string `json:"oauth_id"`
	Accounts      int     `json:"twofaccounts_count"`
	LastSeenAt    string  `json:"last_seen_at"`
	LastSeenAtISO string  `json:"last_seen_at_iso"`
	CreatedAt     string  `json:"created_at"`
	CreatedAtISO  string  `json:"created_at_iso"`
}

func viewUserRow(r *route.Request, row users.Row, now time.Time) userRowView {
	return userRowView{
		userView:   viewUser(r, row.Profile),
		OAuthID:    orNull(shownIdentity(row.Profile).Subject),
		Accounts:   row.Accounts,
		LastSeenAt: ago(row.LastSeen, now), LastSeenAtISO: iso(row.LastSeen),
		CreatedAt: ago(row.RegisteredAt, now), CreatedAtISO: iso(row.RegisteredAt),
	}
}

type userDetailView struct {
	Info             userRowView     `json:"info"`
	PasswordReset    json.RawMessage `json:"password_reset"`
	PasswordResetISO *string         `json:"password_reset_iso"`
	Tokens           int             `json:"valid_personal_access_tokens"`
	Passkeys         int             `json:"webauthn_credentials"`
}

// userDetails answers with a user in full.
type userDetails struct {
	clock clockwork.Clock
	zone  *time.Location
}

func (d userDetails) respond(w http.ResponseWriter, r *route.Request, status int, detail users.Detail) error {
	view := userDetailView{Info: viewUserRow(r, detail.Row, d.clock.Now()), Tokens: detail.Tokens, Passkeys: detail.Passkeys}
	switch issued := detail.ResetIssuedAt; {
	case detail.ResetExpired:
		view.PasswordReset = json.RawMessage("0")
	case !issued.IsZero():
		view.PasswordReset, view.PasswordResetISO = scalar.JSON(issued.In(d.zone).Format(time.DateTime)), new(iso(issued))
	}
	return respond(w, status, view)
}
