package passkeys

import (
	"cmp"
	"errors"
	"net/url"
	"strings"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/credentialview"
)

func newParty(site config.Site, cfg config.WebAuthn) (*webauthn.WebAuthn, error) {
	origin, err := url.Parse(site.Origin)
	if err != nil {
		return nil, err
	}
	id, timeout := cmp.Or(cfg.ID, origin.Hostname()), webauthn.TimeoutConfig{Timeout: challengeLifetime, TimeoutUVD: challengeLifetime}
	party, err := webauthn.New(&webauthn.Config{
		RPID: id, RPDisplayName: cmp.Or(cfg.Name, site.Name), RPOrigins: append([]string{site.Origin}, origins(cfg.Origins)...),
		AttestationPreference: protocol.PreferNoAttestation,
		AuthenticatorSelection: protocol.AuthenticatorSelection{
			ResidentKey:      protocol.ResidentKeyRequirementPreferred,
			UserVerification: protocol.UserVerificationRequirement(cfg.UserVerification),
		},
		Timeouts: webauthn.TimeoutsConfig{Login: timeout, Registration: timeout},
		// Password managers add outputs that nobody asked for, and none is used.
		ExtensionsUnsolicitedOutputPolicy: protocol.UnsolicitedOutputPolicyIgnore,
	})
	if err != nil {
		return nil, refusal.Newf(refusal.Rejected, "Passkeys need a host name, and %q is not one. The operator must set APP_URL or WEBAUTHN_ID.", id).Because(err)
	}
	return party, nil
}

// origins takes a bare host name to mean HTTPS.
func origins(given []string) (full []string) {
	for _, origin := range given {
		if !strings.Contains(origin, ":") {
			origin = "https://" + origin
		}
		full = append(full, strings.TrimSuffix(origin, "/"))
	}
	return full
}

// holder is a user as the library sees one.
type holder struct {
	handle      []byte
	profile     events.Profile
	credentials []webauthn.Credential
}

func (h holder) WebAuthnID() []byte                         { return h.handle }
func (h holder) WebAuthnName() string                       { return h.profile.Email }
func (h holder) WebAuthnDisplayName() string                { return h.profile.Name }
func (h holder) WebAuthnCredentials() []webauthn.Credential { return h.credentials }

// descriptor leaves out the transports, which would tell a real passkey from a decoy.
func descriptor(credentialID []byte) protocol.CredentialDescriptor {
	return protocol.CredentialDescriptor{Type: protocol.PublicKeyCredentialType, CredentialID: credentialID}
}

func descriptors(passkeys []credentialview.Passkey) (list []protocol.CredentialDescriptor) {
	for _, passkey := range passkeys {
		list = append(list, descriptor(passkey.CredentialID))
	}
	return list
}

// causeOf returns the library's own short words for a failure.
func causeOf(err error) string {
	if failure, is := errors.AsType[*protocol.Error](err); is {
		return strings.TrimSuffix(failure.Details, ".")
	}
	return "it could not be verified"
}
