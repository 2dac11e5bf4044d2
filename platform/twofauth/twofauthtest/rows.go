package twofauthtest

import (
	"encoding/base64"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/platform/twofauth"
)

// cells are a row's values by column, for every schema at once.
type cells map[string]any

// plaintext is a cell that is yet to be encrypted.
type plaintext string

type row struct {
	table string
	cells cells
}

// rows turns a team into what 2FAuth would have stored.
type rows struct {
	*Team
	Layout
	zone         *time.Location
	staleColumns bool
	list         []row
}

func (r *rows) add(table string, values cells) {
	if _, given := values["id"]; !given {
		values["id"] = len(r.list) + 1
	}
	r.list = append(r.list, row{table, values})
}

func (r *rows) addAll(t testing.TB) {
	r.addUsers(t)
	r.addOptions()
	r.addAccounts()
	r.addArrangement()
	r.addPasskeys(t)
	r.addTokens()
	for _, icon := range r.Icons {
		if r.IconsInTable {
			r.add("icons", cells{"name": icon.Name, "content": r.sensitive(base64.StdEncoding.EncodeToString(icon.Content))})
		}
	}
	left := r.LeftBehind
	for table, count := range map[string]int{"auth_logs": left.SignInRecords, "otp_logs": left.CodeRecords, "twofaccount_user_favorites": left.Favourites} {
		for range count {
			r.add(table, cells{})
		}
	}
}

func (r *rows) addUsers(t testing.TB) {
	for _, user := range r.Users {
		values := cells{
			"id": user.ID, "name": user.Name, "email": user.Email, "password": user.PasswordHash, "is_admin": user.Admin,
			"oauth_provider": orNull(user.SSOProvider), "oauth_id": orNull(user.SSOSubject),
			"created_at": r.clock(user.CreatedAt), "last_seen_at": r.clock(user.LastSeenAt),
		}
		if len(user.Preferences) > 0 {
			text, err := json.Marshal(user.Preferences)
			check(t, err)
			values["preferences"] = string(text)
		}
		r.add("users", values)
	}
}

func (r *rows) addOptions() {
	options := map[string]twofauth.Option{}
	maps.Copy(options, r.Options)
	if r.Encrypted {
		options["useEncryption"] = twofauth.On
	}
	if r.Schema >= SingleUser {
		asOption := strings.NewReplacer("true", string(twofauth.On), "false", string(twofauth.Off), `"`, "")
		for key, value := range r.Users[0].Preferences {
			options[key] = twofauth.Option(asOption.Replace(string(value)))
		}
	}
	for key, value := range options {
		r.add("options", cells{"key": key, "value": string(value)})
	}
}

func (r *rows) addAccounts() {
	for _, account := range r.Accounts {
		values := cells{
			"id": account.ID, "user_id": account.Owner, "icon": orNull(account.Icon), "created_at": r.clock(account.CreatedAt),
			"service": orNull(account.OTP.Service), "account": r.sensitive(account.OTP.Name), "secret": r.sensitive(account.OTP.Secret),
			"legacy_uri": r.sensitive(account.URI), "uri": r.sensitive(account.URI), "otp_type": string(account.OTP.Type),
			"algorithm": string(account.OTP.Algorithm), "digits": account.OTP.Digits, "period": orNull(account.OTP.Period),
		}
		if account.OTP.Type == otp.HOTP {
			values["counter"] = account.OTP.Counter
		}
		if r.Schema == Current && account.OTP.Service != "" {
			values["service"] = r.sensitive(account.OTP.Service)
		}
		values["group_id"], values["order_column"] = r.ownersPlace(account)
		r.add("twofaccounts", values)
	}
}

// ownersPlace is wrong on purpose in the current schema, where it is stale.
func (r *rows) ownersPlace(account twofauth.Account) (group any, position int64) {
	if r.Schema == Current {
		return 2, account.ID
	}
	for _, assignment := range r.Assignments {
		if assignment.User == account.Owner && assignment.Account == account.ID {
			group = assignment.Group
		}
	}
	for _, order := range r.Orders {
		if order.User == account.Owner {
			position = int64(slices.Index(order.Accounts, account.ID)) + 1
		}
	}
	return group, position
}

func (r *rows) addArrangement() {
	for i, group := range r.Groups {
		r.add("groups", cells{"id": group.ID, "user_id": group.Owner, "name": group.Name, "order_column": i + 1, "show_in_chips": group.ShowInChips})
	}
	for _, assignment := range r.Assignments {
		r.add("twofaccount_group_assignments", cells{"twofaccount_id": assignment.Account, "user_id": assignment.User, "group_id": assignment.Group})
	}
	for _, order := range r.Orders {
		for i, account := range slices.Backward(order.Accounts) {
			r.add("twofaccount_user_orders", cells{"twofaccount_id": account, "user_id": order.User, "position": i + 1})
		}
	}
	for _, share := range r.Shares {
		scope := "user"
		if share.AllUsers {
			scope = "all_users"
		}
		r.add("twofaccount_shares", cells{
			"twofaccount_id": share.Account, "scope": scope, "shared_with_user_id": orNull(share.With),
			"created_by_user_id": share.By, "created_at": r.clock(share.CreatedAt),
		})
	}
}

func (r *rows) addPasskeys(t testing.TB) {
	for i, passkey := range r.Passkeys {
		transports, err := json.Marshal(passkey.Transports)
		check(t, err)
		r.add("webauthn_credentials", cells{
			"id": base64.RawURLEncoding.EncodeToString(passkey.ID), "authenticatable_id": passkey.User,
			"user_id": base64.RawURLEncoding.EncodeToString(passkey.UserHandle), "alias": passkey.Name, "counter": passkey.SignCount,
			"rp_id": passkey.RPID, "origin": passkey.Origin, "transports": string(transports), "aaguid": uuid.UUID(passkey.AAGUID).String(),
			"public_key": plaintext(publicPEM(t, r.Authenticators[i])), "attestation_format": passkey.AttestationFormat,
			"disabled_at": r.clock(passkey.DisabledAt), "created_at": r.clock(passkey.CreatedAt),
		})
	}
}

// addTokens adds four dead ones: revoked, expired, of a revoked client and of
// one that is gone.
func (r *rows) addTokens() {
	r.add("oauth_clients", cells{"id": liveClient, "revoked": false})
	r.add("oauth_clients", cells{"id": revokedClient, "revoked": true})
	add := func(token twofauth.Token, client string, revoked bool) {
		r.add("oauth_access_tokens", cells{
			"id": token.ID, "user_id": token.User, "client_id": client, "name": token.Name, "revoked": revoked,
			"created_at": r.clock(token.CreatedAt), "expires_at": r.clock(token.ExpiresAt),
		})
	}
	for _, token := range r.Tokens {
		add(token, liveClient, false)
	}
	revoked := r.RevokedToken()
	add(revoked, liveClient, true)
	add(twofauth.Token{ID: "d1", User: Ada, ExpiresAt: Founded}, liveClient, false)
	add(twofauth.Token{ID: "d2", User: Ada, ExpiresAt: revoked.ExpiresAt}, revokedClient, false)
	add(twofauth.Token{ID: "d3", User: Ada, ExpiresAt: revoked.ExpiresAt}, "99", false)
}

// encrypt replaces every plaintext cell, in one run of PHP.
func (r *rows) encrypt(t testing.TB, appKey string) {
	var texts []string
	var replace []func(string)
	for _, row := range r.list {
		for column, value := range row.cells {
			if text, ok := value.(plaintext); ok {
				texts = append(texts, string(text))
				replace = append(replace, func(ciphertext string) { row.cells[column] = ciphertext })
			}
		}
	}
	for i, ciphertext := range Encrypt(t, appKey, texts...) {
		replace[i](ciphertext)
	}
}

func (r *rows) sensitive(text string) any {
	if r.Encrypted {
		return plaintext(text)
	}
	return text
}

func (r *rows) clock(at time.Time) any {
	if at.IsZero() {
		return nil
	}
	return at.In(r.zone).Format(time.DateTime)
}

func orNull[T comparable](value T) any {
	var zero T
	if value == zero {
		return nil
	}
	return value
}
