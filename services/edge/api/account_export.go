package api

import (
	"encoding/base64"
	"net/http"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/vault"
)

const (
	// exportApp names the format, by which importers know the file.
	exportApp    = "2fauth_v8.0.1"
	exportSchema = 1

	qrUploadLimit = 32 << 20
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
	return respond(w, http.StatusOK, accountExportView[exportedAccountView]{
		App: exportApp, Schema: exportSchema, Time: export.At.UTC().Format(accountTimeLayout), Data: each(export.Accounts, viewExportedAccount),
	})
}

func (a accountsAPI) exportURIs(w http.ResponseWriter, r *route.Request, ids []events.AccountID) error {
	at, uris, err := a.vault.ExportURIs(r.Context(), r.Caller, ids)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, accountExportView[exportedURIView]{
		App: exportApp, Time: at.UTC().Format(accountTimeLayout), Data: each(uris, func(uri string) exportedURIView { return exportedURIView{uri} }),
	})
}

func (a accountsAPI) qrCode(w http.ResponseWriter, r *route.Request) error {
	svg, err := a.vault.QRCode(r.Context(), r.Caller, accountOf(r))
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, struct {
		QRCode string `json:"qrcode"`
	}{"data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)})
}

func (a accountsAPI) decodeQRCode(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	text, err := a.vault.DecodeQRCode(r.Context(), r.Caller, in.files["qrcode"])
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, struct {
		Data string `json:"data"`
	}{text})
}
