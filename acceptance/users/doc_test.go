// Package users_test checks users, tokens and settings over HTTP.
package users_test

import (
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

type fields = apiclient.Fields

// start returns a server with Ada, its administrator, and Bo.
func start(t *testing.T, options ...twofoldtest.Option) (server *twofoldtest.Server, ada, bo *apiclient.Person) {
	t.Helper()
	t.Parallel()
	server = twofoldtest.Start(t, options...)
	return server, server.Register("Ada"), server.Register("Bo")
}
