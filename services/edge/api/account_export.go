package api

import (
	"encoding/json"
	"net/http"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/vault"
)

const (
	// exportApp names the format, by which importers know the file.
	exportApp    = "2fauth_v8.0.1"
	exportSchema = 1
)

type accountExportView[Item any] struct {
	App    string `json:"app"`
	Schema int    `json:"schema,omitempty"`
	Time   string `json:"datetime"`
	Data   []Item `json:"data"`
}

type exportedAccountView struct {
	accountFieldsView
	IconMIME *string `json:"icon_mime"`
	IconFile []byte  `json:"icon_file"`
	URI      string  `json:"legacy_uri"`
}

func viewExportedAccount(account vault.Exported) exportedAccountView {
	return exportedAccountView{viewAccountFields(account.OTP, account.Icon), orNull(account.Picture.MIME), account.Picture.Data, account.URI}
}

func viewExport(export vault.Export) accountExportView[exportedAccountView] {
	return accountExportView[exportedAccountView]{App: exportApp, Schema: exportSchema, Time: precise(export.At), Data: each(export.Accounts, viewExportedAccount)}
}

// ExportFile writes an export as the API answers with it, for a page to offer as a file.
func ExportFile(export vault.Export) ([]byte, error) {
	return json.MarshalIndent(viewExport(export), "", "  ")
}

type exportedURIView struct {
	URI string `json:"uri"`
}

func (a accountsAPI) export(w http.ResponseWriter, r *route.Request, in *input, ids []events.AccountID) error {
	asURIs := valueOr(in.flag("otpauth"), false)
	if err := in.err(); err != nil {
		return err
	} else if asURIs {
		return a.exportURIs(w, r, ids)
	}
	export, err := a.vault.Export(r.Context(), r.Caller, ids)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewExport(export))
}

func (a accountsAPI) exportURIs(w http.ResponseWriter, r *route.Request, ids []events.AccountID) error {
	at, uris, err := a.vault.ExportURIs(r.Context(), r.Caller, ids)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, accountExportView[exportedURIView]{
		App: exportApp, Time: precise(at), Data: each(uris, func(uri string) exportedURIView { return exportedURIView{uri} }),
	})
}
