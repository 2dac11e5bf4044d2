package importer

import (
	"encoding/json"

	"github.com/twofold/twofold/platform/otp"
)

type raivoEntry struct {
	Kind                   otp.Type
	Issuer, Account        loose
	Secret                 string
	Algorithm              otp.Algorithm
	Digits, Timer, Counter number
}

func (r *reading) readRaivo(list json.RawMessage) error {
	r.Format = "Raivo"
	return addItems(r, list, func(e raivoEntry) *Entry {
		return &Entry{Account: otp.Account{
			Type: e.Kind, Service: string(e.Issuer), Name: string(e.Account), Secret: e.Secret,
			Algorithm: e.Algorithm, Digits: e.Digits.int(), Period: e.Timer.int(), Counter: int64(e.Counter),
		}}
	})
}
