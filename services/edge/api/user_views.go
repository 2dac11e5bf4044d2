package api

import (
	"encoding/json"
	"time"

	"github.com/twofold/twofold/events"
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
		AuthenticatedByProxy: new(r.Caller.SignIn.Method == events.ByProxy),
		Preferences:          p.Preferences,
		AppSettings:          appSettingsView{p.Sharing, p.AllUsersSharing},
	}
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
		Accounts:   row.Accounts,
		LastSeenAt: ago(row.LastSeen, now), LastSeenAtISO: iso(row.LastSeen),
		CreatedAt: ago(row.RegisteredAt, now), CreatedAtISO: iso(row.RegisteredAt),
	}
}

type userDetailView struct {
	Info          userRowView     `json:"info"`
	PasswordReset json.RawMessage `json:"password_reset"`
	Tokens        int             `json:"valid_personal_access_tokens"`
	Passkeys      int             `json:"webauthn_credentials"`
}

func viewUserDetail(r *route.Request, detail users.Detail, now time.Time) userDetailView {
	return userDetailView{Info: viewUserRow(r, detail.Row, now), Tokens: detail.Tokens}
}
