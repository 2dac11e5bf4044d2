package web

import (
	"cmp"
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/services/edge/route"
)

// form is what was typed into a form, and what was wrong with it. The zero value
// is an empty form.
type form struct {
	// id tells apart the fields of several forms on one page.
	id       string
	values   url.Values
	problems refusal.Fields
	// Problem is what is wrong with the form as a whole.
	Problem string
	refusal error
}

// newForm returns a form that is filled in with name and value pairs.
func newForm(id string, pairs ...string) form {
	f := form{id: id, values: url.Values{}}
	for pair := range slices.Chunk(pairs, 2) {
		f.values.Set(pair[0], pair[1])
	}
	return f
}

// checkedIf is the value of a switch.
func checkedIf(on bool) string {
	if on {
		return "1"
	}
	return ""
}

// readForm reads the form that was posted. Its files stay in memory, where
// v.FormFile finds them: an upload may hold secrets, which must not reach the disk.
func (v *visit) readForm(id string) (form, error) {
	err := v.ParseForm()
	if err == nil {
		err = v.ParseMultipartForm(cmp.Or(v.Route.MaxBody, route.DefaultMaxBody))
	}
	if err != nil && !errors.Is(err, http.ErrNotMultipart) {
		return form{}, route.Unreadable(err)
	}
	for _, values := range v.PostForm {
		if slices.ContainsFunc(values, func(value string) bool { return !utf8.ValidString(value) }) {
			return form{}, refusal.New(refusal.Malformed, "The form was not sent as UTF-8 text.")
		}
	}
	return form{id: id, values: v.PostForm}, nil
}

// Text returns a field without the white space around it.
func (f form) Text(name string) string { return strings.TrimSpace(f.values.Get(name)) }

// verbatim returns a field as it was typed, as a password must be.
func (f form) verbatim(name string) string { return f.values.Get(name) }

// On reports whether a switch or checkbox is on.
func (f form) On(name string) bool { return f.values.Get(name) != "" }

// refuse notes a service's refusal, to be shown with the form. An error that is
// not the user's to mend is returned, for the error page.
func (f *form) refuse(err error) error {
	message, mendable := mendable(err)
	if !mendable {
		return err
	}
	f.refusal = err
	if f.problems.Merge(err) != nil {
		f.Problem = message
	}
	return nil
}

// again shows a refused form once more, with what was typed and what is wrong.
func (v *visit) again(f form, err error, show func(*visit, form) error) error {
	if err := f.refuse(err); err != nil {
		return err
	}
	return show(v, f)
}

// status is that of the page that shows the form.
func (f form) status() int {
	if f.refusal == nil {
		return http.StatusOK
	}
	return route.Status(f.refusal)
}

// uploaded returns the content of a form's file, or nil if none was chosen.
func (v *visit) uploaded(name string) ([]byte, error) {
	if v.MultipartForm == nil || len(v.MultipartForm.File[name]) == 0 {
		return nil, nil
	}
	file, err := v.MultipartForm.File[name][0].Open()
	if err != nil {
		return nil, err
	}
	content, err := io.ReadAll(file)
	return content, errors.Join(err, file.Close())
}
