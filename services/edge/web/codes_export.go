package web

import (
	"strings"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/edge/route"
)

var exportCodesPage = page[exportCodesView]("codes/export.html")

type exportCodesView struct {
	Label, Note string
	IDs         []events.AccountID
}

// export asks for a format, and then answers with the file.
func (p *CodePages) export(v *visit, s accountSelection) error {
	ids := accountIDs(s.accounts)
	switch s.Text("format") {
	case "json":
		export, err := p.vault.Export(v.Context(), v.Caller, ids)
		if err != nil {
			return err
		}
		file, err := api.ExportFile(export)
		if err != nil {
			return err
		}
		return v.sendExport(export.At, "application/json", ".json", file)
	case "links":
		at, uris, err := p.vault.ExportURIs(v.Context(), v.Caller, ids)
		if err != nil {
			return err
		}
		return v.sendExport(at, "text/plain; charset=utf-8", ".txt", []byte(strings.Join(uris, "\n")+"\n"))
	default:
		return exportCodesPage.show(v, exportCodesView{Label: s.label(v), Note: s.leftOutNote(), IDs: ids})
	}
}

func (v *visit) sendExport(at time.Time, contentType, extension string, content []byte) error {
	name := "twofold-export-" + at.In(v.location()).Format(time.DateOnly) + extension
	_, err := route.NewDownload(v.w, time.Minute, contentType, name).Write(content)
	return err
}
