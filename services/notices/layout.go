package notices

import (
	_ "embed"
	"errors"
	htmltemplate "html/template"
	"strings"
	texttemplate "text/template"
	"unicode"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/mail"
)

var (
	//go:embed letter.txt
	textLayout string
	//go:embed letter.html
	htmlLayout string

	asText = texttemplate.Must(texttemplate.New("text").Funcs(texttemplate.FuncMap{"line": oneLine}).Parse(textLayout))
	asHTML = htmltemplate.Must(htmltemplate.New("html").Funcs(htmltemplate.FuncMap{"line": oneLine}).Parse(htmlLayout))
)

// wording is what an email says, as plain text.
type wording struct {
	Subject string
	Lead    string
	Facts   []fact
	Action  action
	Notes   []string
}

type fact struct{ Name, Value string }

type action struct{ Label, URL string }

// message lays the wording out in both text and HTML.
func (w wording) message(site config.Site, to mail.Address) (mail.Message, error) {
	page := struct {
		wording
		Site, Name string
	}{w, site.Name, to.Name}
	var text, html strings.Builder
	err := errors.Join(asText.Execute(&text, page), asHTML.Execute(&html, page))
	return mail.Message{To: to, Subject: "[" + site.Name + "] " + w.Subject, Text: text.String(), HTML: html.String()}, err
}

// oneLine keeps a name from starting a line of its own, or turning those after
// it around.
func oneLine(text string) string {
	breaks := func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)
	}
	return strings.Join(strings.FieldsFunc(text, breaks), " ")
}
