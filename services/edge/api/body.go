package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"net/url"
	"strings"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/services/edge/route"
)

const maxParts = 100

// readInput merges the query with a JSON, form or multipart body, which wins.
// Uploads stay in memory, so that no secret reaches a temporary file.
func readInput(r *route.Request) (*input, error) {
	in := &input{values: map[string]json.RawMessage{}}
	in.addForm(r.URL.Query())
	if r.ContentLength == 0 {
		return in, nil
	}
	mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	if mediaType == "multipart/form-data" {
		return in, in.addParts(r)
	}
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return nil, route.Unreadable(err)
	}
	body = bytes.TrimSpace(bytes.TrimPrefix(body, []byte("\uFEFF")))
	// curl labels JSON as a form unless it is told otherwise.
	if mediaType != "application/x-www-form-urlencoded" || bytes.HasPrefix(body, []byte("{")) {
		return in, in.addJSON(body)
	}
	form, err := url.ParseQuery(string(body))
	if err != nil {
		return nil, route.Unreadable(err)
	}
	in.addForm(form)
	return in, nil
}

func (in *input) addJSON(body []byte) error {
	// PHP clients encode an empty object as [].
	if len(body) == 0 || string(body) == "[]" || string(body) == "null" {
		return nil
	}
	err := json.Unmarshal(body, &in.values)
	if malformed, ok := errors.AsType[*json.SyntaxError](err); ok {
		return refusal.Newf(refusal.Malformed, "The body is not valid JSON: it breaks at byte %d.", malformed.Offset)
	} else if err != nil {
		return refusal.New(refusal.Malformed, "The body must be a JSON object.")
	}
	return nil
}

// addForm reads "name[]" as a list. Of other repeated names the last counts.
func (in *input) addForm(form url.Values) {
	for name, values := range form {
		if list, isList := strings.CutSuffix(name, "[]"); isList {
			in.values[list], _ = json.Marshal(values) // strings always encode
		} else {
			in.values[name] = scalar.JSON(values[len(values)-1])
		}
	}
}

func (in *input) addParts(r *route.Request) error {
	parts, err := r.MultipartReader()
	if err != nil {
		return route.Unreadable(err)
	}
	form := url.Values{}
	in.files = map[string][]byte{}
	for range maxParts + 1 {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a body cut short
			in.addForm(form)
			return nil
		} else if err != nil {
			return route.Unreadable(err)
		}
		content, err := io.ReadAll(part)
		if err != nil {
			return route.Unreadable(err)
		}
		if part.FileName() != "" {
			in.files[part.FormName()] = content
		} else {
			form.Add(part.FormName(), string(content))
		}
	}
	return refusal.Newf(refusal.Malformed, "A form may have at most %d parts.", maxParts)
}
