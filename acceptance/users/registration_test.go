package users_test

import (
	"maps"
	"regexp"
	"strings"
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestTheFirstAccountIsTheAdministrator(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada := server.NewPerson("Ada")
	ada.Email, ada.Password = "  ADA@Example.org ", " spaces count "
	ada.Post("/user", ada.Form()).Want(201).
		Has("{message,id,email,is_admin}", `{"message":"account created","id":1,"email":"ada@example.org","is_admin":true}`).
		Has("preferences.@keys.#", "41").Lacks("authenticated_by_proxy")
	ada.Get("/api/v1/user").Want(200).Has("authenticated_by_proxy", "false")
	server.Register("Bo").Get("/api/v1/user").Want(200).Has("is_admin", "false")

	ada.Elsewhere().Login().Want(200).Has("message", `"authenticated"`)
	ada.Password = "spaces count"
	ada.Login().Want(401)
}

func TestTheFirstAccountNeedsTheSetupCodeUnlessAllIsLocal(t *testing.T) {
	t.Parallel()
	local := twofoldtest.Start(t).NewPerson("Ada")
	local.With("Host", "rebound.example.org").Post("/user", local.Form()).Want(403).Says("setup code")
	local.With("X-Forwarded-For", "192.0.2.7").Post("/user", local.Form()).Want(403)

	server := twofoldtest.Start(t, twofoldtest.Env("APP_URL", "http://vault.example.org"))
	form := server.NewPerson("Ada").Form()
	server.Post("/user", form).Want(403)
	form["setup_code"] = "a guess"
	server.Post("/user", form).Want(403)
	form["setup_code"] = regexp.MustCompile(`http://vault.example.org/register\?setup_code=(\w+)`).FindStringSubmatch(server.Logged())[1]
	server.Post("/user", form).Want(201).Has("is_admin", "true")
	server.Register("Bo")
}

func TestEveryFailingFieldIsListed(t *testing.T) {
	server, ada, _ := start(t)
	for _, test := range []struct {
		change fields
		want   []string
	}{
		{fields{"name": " ", "email": nil, "password": ""}, []string{"name", "email", "password"}},
		{fields{"name": "BO", "email": "BO@example.org"}, []string{"name", "email"}},
		{fields{"name": strings.Repeat("é", 192), "email": "Cy <cy@example.org>"}, []string{"name", "email"}},
		{fields{"password": "7 chars", "password_confirmation": "7 chars"}, []string{"password"}},
		{fields{"password_confirmation": "another password"}, []string{"password"}},
		{fields{"name": []string{"Cy"}}, []string{"name"}},
	} {
		form := server.NewPerson("Cy").Form()
		maps.Copy(form, test.change)
		server.Post("/user", form).Refuses(test.want...)
		ada.Post("/api/v1/users", form).Refuses(append(test.want, "is_admin")...)
	}
}

func TestTheRestrictionIsTheListOrTheRule(t *testing.T) {
	server, ada, bo := start(t)
	apply := func(name, email string) apiclient.Reply {
		person := server.NewPerson(name)
		person.Email = email
		return person.Post("/user", person.Form())
	}
	ada.Set("restrictList", "Cy@example.net|di@example.net")
	ada.Set("restrictRule", `^[A-Za-z0-9._%+-]+@example\.com$`)
	apply("Ed", "ed@example.edu").Want(201)

	ada.Set("restrictRegistration", true)
	apply("Cy", "cy@example.net").Want(201)
	apply("Flo", "flo@example.com").Want(201)
	apply("Gus", "gus@example.net").Refuses("email")
	form := server.NewPerson("Gus").Form()
	form["is_admin"] = false
	ada.Post("/api/v1/users", form).Refuses("email")

	bo.Put("/user", fields{"name": "Bob", "email": bo.Email, "password": bo.Password}).Want(200)
	bo.Put("/user", fields{"name": "Bob", "email": "bob@example.org", "password": bo.Password}).Refuses("email")

	ada.Delete("/api/v1/settings/restrictList").Want(204)
	ada.Set("restrictRule", "")
	apply("Gus", "gus@example.net").Want(201)
}

func TestClosedRegistrationStillLetsAdministratorsCreateUsers(t *testing.T) {
	server, ada, _ := start(t)
	ada.Set("disableRegistration", true)
	server.Post("/user", server.NewPerson("Cy").Form()).Want(403).Has("@this", `{"message":"forbidden"}`)
	server.Post("/user", fields{"name": "Cy"}).Refuses("email", "password")
	ada.Create("Cy", true).Login().Want(200).Has("is_admin", "true")
}
