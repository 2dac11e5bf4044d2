// Package format_test holds every version of Twofold to what earlier ones wrote:
// a data folder, a backup and two exports, kept in one archive for each format.
// docs/formats.md says how an archive is written, and when.
package format_test

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/apiclient"
)

type fields = apiclient.Fields

const (
	me       = "/api/v1/user"
	accounts = "/api/v1/twofaccounts"
	webhooks = "/api/v1/webhooks"

	patience = time.Minute
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func encode[T any](t testing.TB, value T) []byte {
	t.Helper()
	encoded, err := json.Marshal(value)
	must(t, err)
	return encoded
}

func decode[T any](t testing.TB, encoded []byte) (value T) {
	t.Helper()
	must(t, json.Unmarshal(encoded, &value))
	return value
}
