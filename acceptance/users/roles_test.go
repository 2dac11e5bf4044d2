package users_test

import (
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestPromotionAppliesAtOnceToExistingTokens(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	script := bo.Script()

	script.Get("/api/v1/users").Want(403).Has("message", `"forbidden"`)
	ada.Patch(bo.Path("/promote"), apiclient.Fields{"is_admin": true}).Want(200).Has("info.is_admin", "true")
	script.Get("/api/v1/users").Want(200).Has("#.name", `["Ada","Bo"]`)

	server.Restart()
	ada.Patch(bo.Path("/promote"), apiclient.Fields{"is_admin": "0"}).Want(200).Has("info.is_admin", "false")
	script.Get("/api/v1/users").Want(403)
}
