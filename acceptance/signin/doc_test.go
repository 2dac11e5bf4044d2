// Package signin_test tries every way in over HTTP: passwords, passkeys, single
// sign-on and the reverse proxy, with their limits and records.
package signin_test

import (
	"reflect"
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

type fields = apiclient.Fields

// me answers 200 to whoever is signed in.
const me = "/api/v1/user"

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func browser(server *twofoldtest.Server) *apiclient.Client {
	return apiclient.New(server.T, server.URL)
}
