package importer

import (
	"cmp"
	"context"

	"github.com/twofold/twofold/platform/otp"
)

type aegisEntry struct {
	Type         otp.Type
	Issuer, Name loose
	Icon         loose
	Group        loose // a name, in older vaults
	Groups       loose // the first of a list of IDs
	Info         struct {
		Secret                  string
		Algo                    otp.Algorithm
		Digits, Period, Counter number
	}
}

func (r *reading) readAegis(ctx context.Context, file object) error {
	r.Format = "Aegis"
	vault := file["db"]
	if file.hasString("db") {
		var err error
		if vault, err = openAegis(ctx, file, r.password); err != nil {
			return err
		}
	}
	db := fields(vault)
	groups := namesByID(db["groups"])
	return addItems(r, db["entries"], func(e aegisEntry) *Entry {
		return &Entry{
			Account: otp.Account{
				Type: e.Type, Service: string(e.Issuer), Name: string(e.Name), Secret: e.Info.Secret,
				Algorithm: e.Info.Algo, Digits: e.Info.Digits.int(), Period: e.Info.Period.int(), Counter: int64(e.Info.Counter),
			},
			Group: cmp.Or(groups[e.Groups], string(e.Group)),
			Icon:  fromBase64(string(e.Icon)),
		}
	})
}
