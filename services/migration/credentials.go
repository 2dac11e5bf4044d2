package migration

import (
	"fmt"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/projections/credentialview"
)

func (p *planner) planIdentities() {
	for _, user := range p.source.Users {
		provider, what := events.Provider(user.SSOProvider), ofUser("the SSO identity", user.ID)
		switch other, taken := p.m.Credentials.Identities.WithSubject(provider, user.SSOSubject); {
		case provider == "":
		case provider != events.OpenID && provider != events.GitHub:
			p.Report.leave(what, "its provider is neither openid nor github")
		case user.SSOSubject == "":
			p.Report.leave(what, "it has no ID at its provider")
		case taken:
			p.Report.leave(what, fmt.Sprintf("user %d has the same one", other.User))
		default:
			identity := events.Seal(events.Identity{Subject: user.SSOSubject})
			p.add(events.IdentityLinked{User: events.UserID(user.ID), Provider: provider, Founding: true, Sealed: identity})
			p.Report.Moved.Identities++
		}
	}
}

// publicID is made from nothing in the source, since it outlasts erasure.
func publicID(number int) string { return fmt.Sprintf("migrated%d", number) }

func (p *planner) planTokens() {
	for _, token := range p.source.Tokens {
		p.Report.Moved.Tokens++
		hash := credentialview.HashMigratedToken(token.ID)
		p.add(events.TokenIssued{
			User: events.UserID(token.User), Token: events.TokenID(publicID(p.Report.Moved.Tokens)), ExpiresAt: token.ExpiresAt,
			Sealed: events.Seal(events.TokenDetails{Name: token.Name, Hash: hash[:]}),
		})
	}
}

// planPasskeys keeps those for another host too, in case APP_URL is yet to be set.
func (p *planner) planPasskeys() {
	usable := map[int64]bool{}
	for _, passkey := range p.source.Passkeys {
		what := ofUser("a passkey", passkey.User)
		switch {
		case passkey.Disabled:
			p.Report.leave(what, "it was disabled")
			continue
		case strings.EqualFold(passkey.RPID, p.site.PasskeyHost):
			usable[passkey.User] = true
		default:
			p.Report.change(what, fmt.Sprintf("it works only once APP_URL or WEBAUTHN_ID names %s rather than %s", passkey.RPID, p.site.PasskeyHost))
		}
		p.Report.Moved.Passkeys++
		id := events.PasskeyID(publicID(p.Report.Moved.Passkeys))
		p.add(events.PasskeyRegistered{User: events.UserID(passkey.User), Passkey: id, Sealed: events.Seal(passkeyDetails(passkey))})
	}
	for _, user := range p.m.Users.All() {
		if p.m.PasskeyOnly(user) && !usable[int64(user.ID)] {
			p.add(p.m.AllowPassword(user)...)
			p.Report.change(ofUser("the preference useWebauthnOnly", int64(user.ID)), "they have no passkey that works here, so their password works again")
		}
	}
}

func passkeyDetails(passkey twofauth.Passkey) events.PasskeyDetails {
	return events.PasskeyDetails{
		Name: passkey.Name, CredentialID: passkey.ID, UserHandle: passkey.UserHandle, PublicKey: passkey.PublicKey,
		Origin: passkey.Origin, AAGUID: passkey.AAGUID[:], AttestationFormat: passkey.AttestationFormat, Transports: passkey.Transports,
		PasskeyState: events.PasskeyState{SignCount: passkey.SignCount},
	}
}
