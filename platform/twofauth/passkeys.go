package twofauth

import (
	"context"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"net/url"
	"strings"

	"github.com/google/uuid"
)

func (r *reader) readPasskeys(ctx context.Context) error {
	err := r.each(ctx, "webauthn_credentials", func(row *row) {
		passkey := Passkey{
			ID:                credentialID(row),
			User:              row.reference("authenticatable_id", r.users),
			UserHandle:        userHandle(row),
			Name:              row.text("alias"),
			PublicKey:         r.publicKey(row),
			SignCount:         signCount(row),
			RPID:              hostOf(row.text("rp_id")),
			Origin:            row.text("origin"),
			AttestationFormat: row.text("attestation_format"),
			Disabled:          row.text("disabled_at") != "",
			DisabledAt:        row.time("disabled_at"),
			CreatedAt:         row.time("created_at"),
		}
		// Both are hints, often absent, that signing in does not need.
		passkey.AAGUID, _ = uuid.Parse(row.text("aaguid"))
		_ = json.Unmarshal([]byte(row.text("transports")), &passkey.Transports)
		if !row.rejected() {
			r.Passkeys = append(r.Passkeys, passkey)
		}
	})
	if err == nil && len(r.decrypter.keys) > 0 && r.decrypter.fitsNothing() {
		return fmt.Errorf("%w: it decrypts none of the passkeys; copy it from 2FAuth's .env, or give none to leave them behind", ErrWrongAppKey)
	}
	return err
}

func credentialID(row *row) []byte {
	id, err := base64.RawURLEncoding.DecodeString(strings.TrimRight(row.text("id"), "="))
	if err != nil || len(id) == 0 {
		row.reject("id is not base64url")
	}
	return id
}

// userHandle is not the UUID's 16 bytes. 2FAuth sends the browser its 32 hex
// digits, and its script decodes them as if they were base64url, so what the
// authenticator holds is the 24 bytes that result.
func userHandle(row *row) []byte {
	id, err := uuid.Parse(row.text("user_id"))
	if err != nil {
		row.reject("user_id is not a UUID")
	}
	handle, _ := base64.RawURLEncoding.DecodeString(hex.EncodeToString(id[:])) // hex digits always decode
	return handle
}

func (r *reader) publicKey(row *row) []byte {
	pem, err := r.decrypter.decrypt(row.text("public_key"))
	var key []byte
	if err == nil {
		key, err = coseFromPEM(pem)
	}
	if err != nil {
		row.reject("public_key " + err.Error())
	}
	return key
}

func signCount(row *row) uint32 {
	count := row.number("counter")
	if count < 0 || count > math.MaxUint32 {
		row.reject("counter is out of range")
		return 0
	}
	return uint32(count)
}

// hostOf reads an RP ID, for which some versions stored APP_URL.
func hostOf(rpID string) string {
	if address, err := url.Parse(rpID); err == nil && address.Hostname() != "" {
		rpID = address.Hostname()
	}
	return strings.ToLower(rpID)
}
