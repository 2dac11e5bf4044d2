package importer

import (
	"cmp"
	"context"
	"crypto/pbkdf2"
	"crypto/sha256"
	"strings"

	"github.com/twofold/twofold/platform/otp"
)

const twoFASRounds = 10_000

type twoFASService struct {
	Name, GroupID loose
	Secret        string
	OTP           struct {
		Issuer, Account, Label  loose
		TokenType               otp.Type
		Algorithm               otp.Algorithm
		Digits, Period, Counter number
	}
}

func (r *reading) read2FAS(ctx context.Context, file object) error {
	r.Format = "2FAS"
	services := file["services"]
	if file.hasString("servicesEncrypted") {
		var err error
		if services, err = open2FAS(ctx, stringOf(file["servicesEncrypted"]), r.password); err != nil {
			return err
		}
	}
	groups := namesByID(file["groups"])
	return addItems(r, services, func(s twoFASService) *Entry {
		service := string(cmp.Or(s.Name, s.OTP.Issuer))
		return &Entry{
			Account: otp.Account{
				Type: cmp.Or(s.OTP.TokenType, otp.TOTP), Service: service,
				Name:   cmp.Or(string(s.OTP.Account), strings.TrimPrefix(string(s.OTP.Label), service+":")),
				Secret: s.Secret, Algorithm: s.OTP.Algorithm,
				Digits: s.OTP.Digits.int(), Period: s.OTP.Period.int(), Counter: int64(s.OTP.Counter),
			},
			Group: groups[s.GroupID],
		}
	})
}

// open2FAS decrypts "ciphertext:salt:nonce".
func open2FAS(ctx context.Context, joined, password string) ([]byte, error) {
	if password == "" {
		return nil, errNoPassword
	}
	parts := strings.SplitN(joined, ":", 3)
	if len(parts) < 3 {
		return nil, ErrDamaged
	}
	sealed, salt, nonce := fromBase64(parts[0]), fromBase64(parts[1]), fromBase64(parts[2])
	if len(sealed) < gcmTagSize || salt == nil || len(nonce) != gcmNonceSize {
		return nil, ErrDamaged
	}
	key, err := derive(ctx, func() ([]byte, error) { return pbkdf2.Key(sha256.New, password, salt, twoFASRounds, keySize) })
	if err != nil {
		return nil, err
	}
	services, ok := openGCM(key, nonce, sealed)
	if !ok {
		return nil, ErrWrongPassword
	}
	return services, nil
}
