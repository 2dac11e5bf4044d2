package apiclient

import (
	"bytes"
	"cmp"
	"maps"
	"net/http"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/tidwall/gjson"
)

// Reply is a whole answer. Its paths are gjson's, such as "info.id" or "#.name".
type Reply struct {
	Status int
	Header http.Header
	Body   []byte

	t       testing.TB
	request string
}

func (r Reply) failed(err error) Reply {
	r.Body = []byte(err.Error())
	return r
}

// Want ends the test unless the reply has this status.
func (r Reply) Want(status int) Reply {
	r.t.Helper()
	if r.Status != status {
		r.t.Fatalf("%s: status %d, want %d: %s", r.request, r.Status, status, r.Body)
	}
	return r
}

// At returns the value at a path.
func (r Reply) At(path string) gjson.Result { return gjson.GetBytes(r.Body, path) }

// Has expects the value at a path to be this JSON. The path "@this" is the
// whole body.
func (r Reply) Has(path, wantJSON string) Reply {
	r.t.Helper()
	if !gjson.Valid(wantJSON) {
		r.t.Fatalf("the test's own JSON is not valid: %s", wantJSON)
	}
	if got := r.At(path); !got.Exists() || !reflect.DeepEqual(got.Value(), gjson.Parse(wantJSON).Value()) {
		r.t.Errorf("%s: %s is %s, want %s in %s", r.request, path, cmp.Or(got.Raw, "missing"), wantJSON, r.Body)
	}
	return r
}

// Lacks expects nothing at a path, not even null.
func (r Reply) Lacks(path string) Reply {
	r.t.Helper()
	if got := r.At(path); got.Exists() {
		r.t.Errorf("%s: %s is %s, want no such key", r.request, path, got.Raw)
	}
	return r
}

// Says expects the body to contain text.
func (r Reply) Says(text string) Reply {
	r.t.Helper()
	if !bytes.Contains(r.Body, []byte(text)) {
		r.t.Errorf("%s: the reply does not say %q: %s", r.request, text, r.Body)
	}
	return r
}

// Refuses expects a 422 that names exactly these fields.
func (r Reply) Refuses(fields ...string) Reply {
	r.t.Helper()
	got := slices.Sorted(maps.Keys(r.Want(http.StatusUnprocessableEntity).At("errors").Map()))
	if !slices.Equal(got, slices.Sorted(slices.Values(fields))) {
		r.t.Errorf("%s: refused %v, want %v: %s", r.request, got, fields, r.Body)
	}
	return r
}

// Position returns the position of the log that the reply reflects.
func (r Reply) Position() uint64 {
	r.t.Helper()
	position, err := strconv.ParseUint(r.Header.Get("Twofold-Position"), 10, 64)
	if err != nil {
		r.t.Fatalf("%s: no Twofold-Position: %v", r.request, err)
	}
	return position
}
