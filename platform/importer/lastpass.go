package importer

import (
	"github.com/twofold/twofold/platform/otp"
)

// lastPassUnfiled is the folder, "Other accounts", of whatever is in no other.
const lastPassUnfiled = "0"

type lastPassAccount struct {
	IssuerName, UserName loose
	Secret               string
	Algorithm            otp.Algorithm
	Digits, TimeStep     number
	FolderData           struct{ FolderID loose }
}

func (r *reading) readLastPass(file object) error {
	r.Format = "LastPass Authenticator"
	folders := namesByID(file["folders"])
	delete(folders, lastPassUnfiled)
	return addItems(r, file["accounts"], func(a lastPassAccount) *Entry {
		return &Entry{
			Account: otp.Account{
				Type: otp.TOTP, Service: string(a.IssuerName), Name: string(a.UserName), Secret: a.Secret,
				Algorithm: a.Algorithm, Digits: a.Digits.int(), Period: a.TimeStep.int(),
			},
			Group: folders[a.FolderData.FolderID],
		}
	})
}
