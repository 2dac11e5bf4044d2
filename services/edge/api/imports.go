package api

import (
	"bytes"
	"errors"
	"net/http"
	"strings"

	"github.com/twofold/twofold/platform/importer"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/imports"
	"github.com/twofold/twofold/services/writer"
)

const (
	// importFormLimit has room for a form's other parts beside the largest file.
	importFormLimit = importer.MaxBytes + 64<<10
	// importBodyLimit has room for that file as a JSON string, with its escapes.
	importBodyLimit = 2 * importFormLimit
)

var errImportTooLarge = refusal.New(refusal.TooLarge, "The file is over the limit of 32 MiB.")

// importWordings are the messages that 2FAuth's clients know.
var importWordings = map[importer.Refusal]string{
	importer.ErrEncrypted:     "Unreadable, the data seem encrypted",
	importer.ErrUnknownFormat: "Data do not match any supported format",
	importer.ErrBadGoogleData: "Invalid or unreadable Google Authenticator data",
}

type importsAPI struct{ imports *imports.Service }

// ImportRoutes lets users preview and save the export of another authenticator.
func ImportRoutes(service *imports.Service) route.Group {
	a := importsAPI{service}
	return route.Group{Fail: failImport, Routes: []route.Route{
		{Name: "imports.preview", Method: "POST", Path: v1 + "/twofaccounts/migration", Access: route.Member, Handle: a.preview, MaxBody: importBodyLimit},
		{Name: "imports.save", Method: "POST", Path: v1 + "/twofaccounts/import", Access: route.Member, Handle: a.save, MaxBody: importBodyLimit},
	}}
}

func failImport(w http.ResponseWriter, r *route.Request, err error) {
	reason, _ := errors.AsType[importer.Refusal](err)
	if wording, fixed := importWordings[reason]; fixed {
		_ = respond(w, http.StatusBadRequest, failure{Message: wording, Reason: describe(err).Message}) // strings always encode
		return
	}
	// The limit that a sender can act on is the file's, not the request's.
	if refusal.KindOf(err) == refusal.TooLarge && !errors.Is(err, writer.ErrTooLarge) {
		err = errImportTooLarge
	}
	Fail(w, r, err)
}

// read opens the request's file, or else its payload.
func (a importsAPI) read(r *route.Request) (*input, imports.File, error) {
	if strings.HasPrefix(r.Header.Get("Content-Type"), "multipart/") && r.ContentLength > importFormLimit {
		return nil, imports.File{}, errImportTooLarge
	}
	in, err := readInput(r)
	if err != nil {
		return nil, imports.File{}, err
	}
	data, uploaded := in.files["file"]
	if !uploaded {
		payload, _ := scalar.Verbatim(in.values["payload"])
		if data = []byte(payload); len(bytes.TrimSpace(data)) == 0 {
			in.problems.Add("payload", "Send the export as text in payload, or upload it as file.")
			in.problems.Add("file", "One of file and payload is required.")
		}
	}
	password := in.verbatim("password")
	if err := in.err(); err != nil {
		return nil, imports.File{}, err
	}
	file, err := a.imports.Read(r.Context(), r.Caller, data, password)
	return in, file, err
}

func (a importsAPI) preview(w http.ResponseWriter, r *route.Request) error {
	in, file, err := a.read(r)
	if err != nil {
		return err
	}
	preview, err := a.imports.PreviewWithIcons(r.Context(), r.Caller, file)
	if err != nil {
		return err
	}
	// The body is a bare list, which has no place for them.
	for _, notice := range preview.Notices {
		w.Header().Add("Twofold-Notice", notice)
	}
	withSecret := readAccountReveal(in, false).Secrets
	return respond(w, http.StatusOK, each(preview.Items, func(item imports.Item) importItemView { return viewImportItem(item, withSecret) }))
}

func (a importsAPI) save(w http.ResponseWriter, r *route.Request) error {
	_, file, err := a.read(r)
	if err != nil {
		return err
	}
	report, err := a.imports.Save(r.Context(), r.Caller, file)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewImportReport(report))
}
