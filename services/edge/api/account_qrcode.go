package api

import (
	"encoding/base64"
	"net/http"

	"github.com/twofold/twofold/services/edge/route"
)

const qrUploadLimit = 32 << 20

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
