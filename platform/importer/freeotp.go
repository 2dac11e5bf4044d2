package importer

import (
	"cmp"
	"encoding/json"
	"math"

	"github.com/twofold/twofold/platform/otp"
)

type freeOTPToken struct {
	Type otp.Type
	// The "Alt" names are the user's own, and the others the issuer's.
	IssuerAlt, IssuerExt, IssuerInt loose
	LabelAlt, Label                 loose
	Secret                          json.RawMessage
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
		key, ok := javaBytes(t.Secret)
		if !ok {
			entry.Problem = "secret must be a list of bytes"
		}
		entry.Account.Secret = otp.EncodeSecret(key)
		return entry
	})
}

// javaBytes reads signed bytes. It stops at a length that validation refuses anyway.
func javaBytes(list json.RawMessage) (key []byte, ok bool) {
	for item := range items(list) {
		b := unreadable
		if json.Unmarshal(item, &b) != nil || b < math.MinInt8 || b > math.MaxUint8 {
			return nil, false
		}
		if key = append(key, byte(b&0xff)); len(key) > otp.MaxSecretLength {
			break
		}
	}
	return key, true
}
