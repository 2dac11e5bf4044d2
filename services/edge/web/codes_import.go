package web

import (
	"errors"
	"strings"

	"github.com/twofold/twofold/platform/importer"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/services/imports"
)

var (
	importFormPage    = page[form]("codes/import.html")
	importUnlockPage  = page[form]("codes/import_unlock.html")
	importPreviewPage = page[importPreviewView]("codes/import_preview.html")
)

// mostPickedEntries is the longest file whose entries can be ticked one by one.
const mostPickedEntries = 2000

type importPreviewView struct {
	Format, Parcel string
	Notices        []string
	Skipped        int
	// Known are owned already, or repeated in the file.
	Fresh, Known, Broken []importRow
	// Whole is set for a file that is too long to pick from.
	Whole bool
}

type importRow struct {
	Place              int
	Label, Group, Note string
}

func showImportForm(v *visit, f form) error { return importFormPage.showAs(v, f.status(), f) }

// readImport takes a file, pasted text, or the password for a file sent before.
func (p *CodePages) readImport(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	data, culprit, err := p.importSource(v, f)
	if err != nil {
		return v.again(f, err, showImportForm)
	}
	file, err := p.imports.Read(v.Context(), v.Caller, data, f.verbatim("password"))
	switch {
	case err == nil:
		return p.previewImport(v, file)
	case errors.Is(err, importer.ErrEncrypted), errors.Is(err, importer.ErrWrongPassword):
		return p.askImportPassword(v, f, data, err)
	default:
		return v.again(f, about(culprit, err), showImportForm)
	}
}

// importSource returns what to import, and the field that answers for it.
func (p *CodePages) importSource(v *visit, f form) (data []byte, culprit string, err error) {
	if f.On("parcel") {
		parcel, err := p.openParcel(v, f)
		return parcel.Locked, "file", err
	}
	if data, err = v.uploaded("file"); data != nil || err != nil {
		return data, "file", err
	}
	if f.Text("payload") == "" {
		return nil, "", refusal.Field("file", "Choose a file, or paste its text below.")
	}
	return []byte(f.verbatim("payload")), "payload", nil
}

func (p *CodePages) askImportPassword(v *visit, f form, data []byte, why error) error {
	parcel, err := p.sealParcel(v, importParcel{Locked: data})
	if err != nil {
		return err
	}
	if !f.On("parcel") {
		return importUnlockPage.show(v, newForm("", "parcel", parcel, "why", wordsOf(why)))
	}
	f.values.Set("parcel", parcel)
	return v.again(f, about("password", why), func(v *visit, f form) error { return importUnlockPage.showAs(v, f.status(), f) })
}

func (p *CodePages) previewImport(v *visit, file imports.File) error {
	preview, err := p.imports.Preview(v.Context(), v.Caller, file)
	if err != nil {
		return err
	}
	view := importPreviewView{Format: file.Format, Notices: preview.Notices, Skipped: file.Skipped, Whole: len(file.Entries) > mostPickedEntries}
	if view.Parcel, err = p.sealParcel(v, parcelOf(file)); err != nil {
		return err
	}
	for place, item := range preview.Items {
		row := importRow{Place: place, Label: item.Label(), Group: item.Group, Note: item.Problem}
		switch item.Status {
		case imports.Fresh:
			view.Fresh = append(view.Fresh, row)
		case imports.Owned:
			row.Note = "You have it already"
			view.Known = append(view.Known, row)
		case imports.Repeated:
			row.Note = "Repeated in the file"
			view.Known = append(view.Known, row)
		case imports.Broken:
			view.Broken = append(view.Broken, row)
		}
	}
	return importPreviewPage.show(v, view)
}

func (p *CodePages) saveImport(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	parcel, err := p.openParcel(v, f)
	if err != nil {
		return v.refused(importCodesPath, err)
	}
	file := parcel.File
	if !f.On("whole") {
		file = imports.Only(file, numbersIn[int](f.values["entries"]))
	}
	if len(file.Entries) == 0 {
		parcel.File.Notices = append(parcel.File.Notices, "Tick at least one account to import.")
		return p.previewImport(v, parcel.File)
	}
	file.Notices = nil // the preview has shown them
	report, err := p.imports.Save(v.Context(), v.Caller, file)
	if err != nil {
		return v.refused(importCodesPath, err)
	}
	sentences := []string{"Imported " + count(report.Imported, "account") + "."}
	if left := report.Duplicates + len(report.Failed); left > 0 {
		sentences = append(sentences, "Left out "+count(left, "duplicate or broken entry", "duplicate or broken entries")+".")
	}
	return v.done(withQuery(home, "group", "0"), strings.Join(append(sentences, report.Notices...), " "))
}
