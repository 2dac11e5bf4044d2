package api

import (
	"cmp"

	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/services/imports"
)

// importFlags take the place of an ID in a preview. A repeat within the file has none.
var importFlags = map[imports.Status]int{imports.Owned: -1, imports.Broken: -2}

type importItemView struct {
	ID        int            `json:"id"`
	GroupID   *int64         `json:"group_id"`
	Type      otp.Type       `json:"otp_type"`
	Account   string         `json:"account"`
	Service   *string        `json:"service"`
	Icon      *string        `json:"icon"`
	Secret    string         `json:"secret,omitempty"`
	Digits    *int           `json:"digits"`
	Algorithm *otp.Algorithm `json:"algorithm"`
	Period    *int           `json:"period"`
	Counter   *int64         `json:"counter"`
	Group     string         `json:"group,omitempty"`
	Reason    string         `json:"reason,omitempty"`
}

func viewImportItem(item imports.Item, withSecret bool) importItemView {
	account := item.Account
	if item.Status == imports.Broken {
		account = otp.Account{
			Type: otp.TOTP, Secret: item.Problem,
			Service: cmp.Or(account.Service, "- invalid service -"), Name: cmp.Or(account.Name, "- invalid account -"),
		}
	}
	view := importItemView{
		ID: importFlags[item.Status], Type: account.Type, Account: account.Name, Service: orNull(account.Service), Icon: orNull(item.Icon),
		Digits: orNull(account.Digits), Algorithm: orNull(account.Algorithm), Period: orNull(account.Period),
		Group: item.Group, Reason: item.Problem,
	}
	if account.Type == otp.HOTP {
		view.Counter = &account.Counter
	}
	if withSecret {
		view.Secret = account.Secret
	}
	return view
}

type importReportView struct {
	Imported   int                 `json:"imported"`
	Duplicates int                 `json:"duplicates"`
	Failed     []importFailureView `json:"failed"`
	Notices    []string            `json:"notices,omitempty"`
}

type importFailureView struct {
	Entry  string `json:"entry"`
	Reason string `json:"reason"`
}

func viewImportReport(report imports.Report) importReportView {
	failed := each(report.Failed, func(item imports.Item) importFailureView { return importFailureView{item.Label(), item.Problem} })
	return importReportView{Imported: report.Imported, Duplicates: report.Duplicates, Failed: failed, Notices: report.Notices}
}
