package importer

import (
	"cmp"
	"math"

	"github.com/twofold/twofold/platform/otp"
)

type freeOTPToken struct {
	Type otp.Type
	// The "Alt" names are the user's own, and the others the issuer's.
	IssuerAlt, IssuerExt, IssuerInt loose
	LabelAlt, Label                 loose
	Secret                          []int16 // Java's signed bytes
	Algo                            otp.Algorithm
	Digits, Period, Counter         number
}

func (r *reading) readFreeOTP(file object) error {
	r.Format = "FreeOTP+"
	return addItems(r, file["tokens"], func(t freeOTPToken) *Entry {
		entry := &Entry{Account: otp.Account{
			Type: t.Type, Service: string(cmp.Or(t.IssuerAlt, t.IssuerExt, t.IssuerInt)), Name: string(cmp.Or(t.LabelAlt, t.Label)),
			Algorithm: t.Algo, Digits: t.Digits.int(), Period: t.Period.int(), Counter: int64(t.Counter),
		}}
		// The app stores one less than the counter that it was enrolled with, so -1 for a fresh token.
		if t.Counter == -1 {
			entry.Account.Counter = 0
		}
		key := make([]byte, len(t.Secret))
		for i, b := range t.Secret {
			if b < math.MinInt8 || b > math.MaxUint8 {
				entry.Problem = "secret must be a list of bytes"
			}
			key[i] = byte(b & 0xff)
		}
		entry.Account.Secret = otp.EncodeSecret(key)
		return entry
	})
}
