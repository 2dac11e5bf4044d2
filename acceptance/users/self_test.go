package users_test

import (
	"strings"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestSigningInAndOut(t *testing.T) {
	server, ada, _ := start(t)
	refused := `{"message":"unauthorized"}`
	server.Post("/user/login", fields{"email": ada.Email, "password": "a wrong guess"}).Want(401).Has("@this", refused)
	server.Post("/user/login", fields{"email": "nobody@example.org", "password": "a wrong guess"}).Want(401).Has("@this", refused)
	server.Post("/user/login", nil).Refuses("email", "password")
	if failed := twofoldtest.EventsOf[events.SignInFailed](server); len(failed) != 1 || failed[0].User != 1 {
		t.Errorf("the failures recorded are %v", failed)
	}

	cookie := ada.Login().Want(200).Header.Get("Set-Cookie")
	if !strings.Contains(cookie, "HttpOnly") || !strings.Contains(cookie, "SameSite=Lax") {
		t.Errorf("the cookie is %s", cookie)
	}
	stolen, _, _ := strings.Cut(cookie, ";")
	server.With("Cookie", stolen).Get("/api/v1/user").Want(200)
	ada.Get("/user/logout").Want(200).Has("message", `"signed out"`)
	server.With("Cookie", stolen).Get("/api/v1/user").Want(401)
}

func TestOtherSitesCannotUseTheCookie(t *testing.T) {
	_, ada, bo := start(t)
	for header, value := range map[string]string{"Sec-Fetch-Site": "cross-site", "Origin": "https://elsewhere.example.org"} {
		lured := ada.With(header, value)
		lured.Patch(bo.Path("/promote"), fields{"is_admin": true}).Want(403)
		lured.Get("/user/logout").Want(403)
		lured.Post("/user/login", fields{"email": bo.Email, "password": bo.Password}).Want(403)
		ada.Script().With(header, value).Get("/api/v1/user").Want(200)
	}
	ada.Get(bo.Path("")).Want(200).Has("info.is_admin", "false")
}

func TestUpdatingTheProfile(t *testing.T) {
	_, ada, bo := start(t)
	bo.Put("/user", fields{"name": "Bob", "email": "bob@example.org", "password": "a wrong guess"}).Want(400)
	bo.Put("/user", fields{"name": "ada", "email": ada.Email}).Refuses("name", "email", "password")
	bo.Put("/user", fields{"name": "<b>Bob</b>", "email": "Bob@example.org", "password": bo.Password}).Want(200).
		Has("[name,email]", `["<b>Bob</b>","bob@example.org"]`)
	bo.Elsewhere().Login().Want(401)
	bo.Email = "bob@example.org"
	bo.Elsewhere().Login().Want(200)
}

func changePassword(person *apiclient.Person, current, next string) apiclient.Reply {
	return person.Patch("/user/password", fields{"currentPassword": current, "password": next, "password_confirmation": next})
}

func TestChangingThePasswordEndsOtherSignIns(t *testing.T) {
	_, _, bo := start(t)
	elsewhere, script := bo.Elsewhere(), bo.Script()
	elsewhere.Login().Want(200)
	changePassword(bo, "a wrong guess", "a new password").Want(400)
	changePassword(bo, "", "short").Refuses("currentPassword", "password")
	changePassword(bo, bo.Password, "a new password").Want(200)

	bo.Get("/api/v1/user").Want(200)
	script.Get("/api/v1/user").Want(200)
	elsewhere.Get("/api/v1/user").Want(401)
	elsewhere.Login().Want(401)
	elsewhere.Password = "a new password"
	elsewhere.Login().Want(200)
}

func TestReplacingAnAdministratorsPasswordRevokesWhatWasMadeUnderIt(t *testing.T) {
	_, ada, _ := start(t)
	cy := ada.Create("Cy", false)
	cy.Login().Want(200)
	changePassword(cy, cy.Password, cy.Password).Refuses("password").Says("knows it")
	planted := cy.Script()
	changePassword(cy, cy.Password, "only Cy knows this").Want(200).Says("revoked")
	planted.Get("/api/v1/user").Want(401)

	own := cy.Script()
	changePassword(cy, "only Cy knows this", "and now this one").Want(200)
	own.Get("/api/v1/user").Want(200)
}

func TestLeaving(t *testing.T) {
	_, ada, bo := start(t)
	bo.Do("DELETE", "/user", nil).Refuses("password")
	bo.Do("DELETE", "/user", fields{"password": "a wrong guess"}).Want(400)
	bo.Do("DELETE", "/user", fields{"password": bo.Password}).Want(204)
	ada.Get("/api/v1/users").Want(200).Has("#.name", `["Ada"]`)
}
