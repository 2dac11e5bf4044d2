package otp

import (
	"crypto/hmac"
	"crypto/sha1" //nolint:gosec // RFC 4226 prescribes HMAC-SHA-1, which SHA-1's collisions do not weaken.
	"crypto/sha256"
	"crypto/sha512"
	"encoding/binary"
	"hash"
	"time"
)

const steamAlphabet = "23456789BCDFGHJKMNPQRTVWXY"

// Code returns the code at a time or, for HOTP, at the account's counter. An
// account that is not normalized may give [FieldErrors], never a panic.
func (a Account) Code(at time.Time) (string, error) {
	mac, step, err := a.prepare(at)
	if err != nil {
		return "", err
	}
	return a.spell(truncate(mac, step)), nil
}

// Codes is [Account.Code] with the code of the following period or counter.
func (a Account) Codes(at time.Time) (current, next string, err error) {
	mac, step, err := a.prepare(at)
	if err != nil {
		return "", "", err
	}
	current = a.spell(truncate(mac, step))
	mac.Reset()
	return current, a.spell(truncate(mac, step+1)), nil
}

func (a Account) prepare(at time.Time) (mac hash.Hash, step uint64, err error) {
	key, err := a.Key()
	if err != nil {
		return nil, 0, err
	}
	newHash := a.Algorithm.hash()
	if newHash == nil {
		return nil, 0, invalid("algorithm", a.Algorithm.refusal())
	}
	if a.Digits < MinDigits || a.Digits > MaxDigits {
		return nil, 0, invalid("digits", reasonDigits)
	}
	if step, err = a.step(at); err != nil {
		return nil, 0, err
	}
	return hmac.New(newHash, key), step, nil
}

// step is the moving factor of RFC 4226.
func (a Account) step(at time.Time) (uint64, error) {
	switch a.Type {
	case HOTP:
		if a.Counter < 0 {
			return 0, invalid("counter", reasonCounter)
		}
		return uint64(a.Counter), nil
	case TOTP, Steam:
		if a.Period < 1 {
			return 0, invalid("period", reasonPeriod)
		}
		return uint64(max(at.Unix(), 0)) / uint64(a.Period), nil
	}
	return 0, invalid("otp_type", reasonType)
}

func (a Algorithm) hash() func() hash.Hash {
	switch a {
	case SHA1:
		return sha1.New
	case SHA256:
		return sha256.New
	case SHA512:
		return sha512.New
	}
	return nil
}

// truncate is the 31-bit value of RFC 4226, section 5.3.
func truncate(mac hash.Hash, step uint64) uint32 {
	buffer := make([]byte, 0, sha512.Size)
	mac.Write(binary.BigEndian.AppendUint64(buffer, step))
	sum := mac.Sum(buffer)
	offset := sum[len(sum)-1] & 0x0f
	return binary.BigEndian.Uint32(sum[offset:]) & 0x7fffffff
}

func (a Account) spell(value uint32) string {
	var code [MaxDigits]byte
	if a.Type == Steam {
		for i := range steamDigits {
			code[i] = steamAlphabet[value%26]
			value /= 26
		}
		return string(code[:steamDigits])
	}
	for i := a.Digits - 1; i >= 0; i-- {
		code[i] = '0' + byte(value%10)
		value /= 10
	}
	return string(code[:a.Digits])
}
