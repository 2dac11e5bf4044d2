package importer

import (
	"cmp"
	"encoding/json"

	"github.com/twofold/twofold/platform/otp"
)

type andOTPEntry struct {
	Type                    otp.Type
	Issuer, Label, Tags     loose
	Secret                  string
	Algorithm               otp.Algorithm
	Digits, Period, Counter number
}

func (r *reading) readAndOTP(list json.RawMessage) error {
	r.Format = "andOTP"
	return addItems(r, list, func(e andOTPEntry) *Entry {
		return &Entry{
			Account: otp.Account{
				Type: cmp.Or(e.Type, otp.TOTP), Service: string(e.Issuer), Name: string(e.Label), Secret: e.Secret,
				Algorithm: e.Algorithm, Digits: e.Digits.int(), Period: e.Period.int(), Counter: int64(e.Counter),
			},
			Group: string(e.Tags),
		}
	})
}
