package web

import (
	"bytes"
	"embed"
	"html/template"
	"io/fs"
	"net/http"
	"path"
	"slices"
)

//go:embed templates
var templateFiles embed.FS

// page names the file in templates/ that shows a View.
type page[View any] string

// show answers with the page.
func (p page[View]) show(v *visit, view View) error { return p.showAs(v, http.StatusOK, view) }

// showAs answers with the page and a status, such as that of a refused form.
func (p page[View]) showAs(v *visit, status int, view View) error {
	return v.render(string(p), "layout", status, struct {
		frame
		View View
	}{v.frame(), view})
}

// render answers with one template of a file, which may be just a part of a page.
// It sends nothing unless the whole template ran.
func (v *visit) render(file, name string, status int, data any) error {
	parsed, err := v.site.template(file)
	if err != nil {
		return err
	}
	var body bytes.Buffer
	if err := parsed.ExecuteTemplate(&body, name, data); err != nil {
		return err
	}
	v.send(status, body.Bytes())
	return nil
}

// template parses a file when it is first shown, so that starting stays quick.
func (s *Site) template(file string) (*template.Template, error) {
	if parsed, known := s.templates.Load(file); known {
		return parsed.(*template.Template), nil
	}
	file, key := path.Join("templates", file), file
	parts, err := fs.Glob(templateFiles, path.Join(path.Dir(file), "parts*.html"))
	if err != nil {
		return nil, err
	}
	parsed, err := template.New(key).Funcs(s.functions()).ParseFS(templateFiles, slices.Concat([]string{"templates/shared/*.html"}, parts, []string{file})...)
	if err != nil {
		return nil, err
	}
	s.templates.Store(key, parsed)
	return parsed, nil
}

// functions are what templates may call. Every link starts with {{base}}.
func (s *Site) functions() template.FuncMap {
	return template.FuncMap{
		"base":    func() string { return s.address.Prefix },
		"asset":   func(name string) (string, error) { return assets().address(s.address, name) },
		"icon":    icon,
		"count":   count,
		"initial": initial,
		"notice":  func(t tone, text string) notice { return notice{Tone: t, Text: text} },
		"tab":     func(current, name, path, label string) tab { return tab{path, label, name == current} },
		"secret":  func(id, label, value string) shownSecret { return shownSecret{id, label, value} },

		"kind":         func(kind string, f field) field { f.Kind = kind; return f },
		"help":         func(text string, f field) field { f.Help = text; return f },
		"placeholder":  func(text string, f field) field { f.Placeholder = text; return f },
		"autocomplete": func(token string, f field) field { f.Autocomplete = token; return f },
		"inputmode":    func(mode string, f field) field { f.InputMode = mode; return f },
		"choices":      func(choices []choice, f field) field { f.Choices = choices; return f },
		"required":     func(f field) field { f.Required = true; return f },
		"autofocus":    func(f field) field { f.Autofocus = true; return f },
		"verbatim":     func(f field) field { f.Verbatim = true; return f },
		"disabled":     func(is bool, f field) field { f.Disabled = is; return f },
	}
}
