package users_test

import (
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/apiclient"
)

const tokens = "/oauth/personal-access-tokens"

func TestATokenIsShownOnceAndRevokedByItsOwner(t *testing.T) {
	server, ada, bo := start(t)
	bo.Post(tokens, fields{"name": " "}).Refuses("name")
	issued := bo.Post(tokens, fields{"name": "laptop"}).Want(200).Has("[tokenType,expiresIn]", `["Bearer",31536000]`)
	secret, path := issued.At("accessToken").String(), tokens+"/"+issued.At("accessTokenId").String()
	script := server.Bearer(secret)

	script.Get("/api/v1/user").Want(200).Has("name", `"Bo"`)
	server.Bearer(secret + "x").Get("/api/v1/user").Want(401)
	script.Post(tokens, fields{"name": "another"}).Want(401)
	listed := bo.Get(tokens).Want(200).Has("#.{user_id,name,scopes,revoked}", `[{"user_id":2,"name":"laptop","scopes":[],"revoked":false}]`)
	if strings.Contains(string(listed.Body), secret) {
		t.Error("the list shows the token again")
	}

	ada.Delete(path).Want(404)
	bo.Delete(path).Want(204)
	bo.Delete(path).Want(404)
	script.Get("/api/v1/user").Want(401)
	bo.Get(tokens).Want(200).Has("@this", "[]")
}

func TestAnAdministratorRevokesAllOfAUsersTokens(t *testing.T) {
	_, ada, bo := start(t)
	first, second, adas := bo.Script(), bo.Script(), ada.Script()
	adas.Delete(bo.Path("/pats")).Want(204)
	adas.Delete(bo.Path("/pats")).Want(204)
	first.Get("/api/v1/user").Want(401)
	second.Get("/api/v1/user").Want(401)
	adas.Get(bo.Path("")).Want(200).Has("valid_personal_access_tokens", "0")
}

func TestTokensExpireAndArePurged(t *testing.T) {
	server, ada, bo := start(t)
	expiring := bo.Script()
	ada.NewToken()
	ada.Delete(ada.Path("/pats")).Want(204)
	server.Clock.Advance(365*24*time.Hour - time.Second)
	expiring.Get("/api/v1/user").Want(200)
	ada.Login().Want(200)
	live := ada.Script()

	server.Clock.Advance(time.Second)
	expiring.Get("/api/v1/user").Want(401)
	live.Get(bo.Path("")).Want(200).Has("valid_personal_access_tokens", "0")
	purge := func(revoked, expired bool) apiclient.Reply {
		return server.Operator().Post("/operator/tokens/purge", fields{"revoked": revoked, "expired": expired}).Want(200)
	}
	purge(true, false).Has("purged", "1")
	purge(false, true).Has("purged", "1")
	server.Restart()
	purge(true, true).Has("purged", "0")
	live.Get("/api/v1/user").Want(200)
}
