package format_test

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/tidwall/gjson"
)

// lost says what of the JSON that was is missing or different in the JSON that is,
// or "" for nothing. Any object may have gained fields and, if grows, the
// outermost list may have gained items anywhere.
func lost(was, is []byte, grows bool) string {
	if grows {
		return lostItem(gjson.ParseBytes(was).Array(), gjson.ParseBytes(is).Array())
	}
	return lostValue("", gjson.ParseBytes(was), gjson.ParseBytes(is))
}

func lostItem(was, is []gjson.Result) string {
	for _, item := range was {
		at := slices.IndexFunc(is, func(other gjson.Result) bool { return lostValue("", item, other) == "" })
		if at < 0 && len(is) > 0 {
			return fmt.Sprintf("%s is gone or changed; in its place is %s", item.Raw, is[0].Raw)
		} else if at < 0 {
			return item.Raw + " is gone"
		}
		is = is[at+1:]
	}
	return ""
}

func lostValue(path string, was, is gjson.Result) (difference string) {
	switch {
	case was.IsObject() && is.IsObject(), was.IsArray() && is.IsArray() && len(was.Array()) == len(is.Array()):
		was.ForEach(func(key, value gjson.Result) bool {
			difference = lostValue(path+"/"+key.String(), value, is.Get(gjson.Escape(key.String())))
			return difference == ""
		})
	case was.Exists() != is.Exists() || was.Type != is.Type || was.String() != is.String():
		difference = fmt.Sprintf("%s was %s, and is %s", cmp.Or(path, "it"), was.Raw, cmp.Or(is.Raw, "missing"))
	}
	return difference
}

func TestOnlyAdditionsAreTolerated(t *testing.T) {
	for _, c := range []struct {
		was, is          string
		grows, tolerated bool
	}{
		{`{"a":[{"b":1}]}`, `{"new":0,"a":[{"b":1,"new":0}]}`, false, true},
		{`{"a":[{"b":1}]}`, `{"a":[{"b":2}]}`, false, false},
		{`{"a":null}`, `{}`, false, false},
		{`{"a":null}`, `{"a":"Eve"}`, false, false},
		{`{"a":1}`, `{"a":"1"}`, false, false},
		{`[1]`, `[1,2]`, false, false},
		{`[1,2]`, `[2,1]`, false, false},
		{`[1,2]`, `[0,1,3,2,4]`, true, true},
		{`[1,2]`, `[2,1]`, true, false},
		{`[1,1]`, `[1]`, true, false},
		{`[[1]]`, `[[1,2]]`, true, false},
	} {
		if difference := lost([]byte(c.was), []byte(c.is), c.grows); (difference == "") != c.tolerated {
			t.Errorf("from %s to %s (grows: %t) the difference is %q", c.was, c.is, c.grows, difference)
		}
	}
}
