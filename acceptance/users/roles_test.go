package users_test

import "testing"

func TestPromotionAppliesAtOnceToExistingTokens(t *testing.T) {
	server, ada, bo := start(t)
	script := bo.Script()

	script.Get("/api/v1/users").Want(403).Has("message", `"forbidden"`)
	promoted := ada.Patch(bo.Path("/promote"), fields{"is_admin": true}).Want(200).Has("info.is_admin", "true")
	script.Get("/api/v1/users").Want(200).Has("#.name", `["Ada","Bo"]`)
	if again := ada.Patch(bo.Path("/promote"), fields{"is_admin": 1}).Want(200); again.Position() != promoted.Position() {
		t.Error("promoting an administrator recorded something")
	}

	server.Restart()
	script.Patch(bo.Path("/promote"), fields{"is_admin": "0"}).Want(200).Has("info.is_admin", "false")
	script.Get("/api/v1/users").Want(403)
}

func TestTheLastAdministratorStays(t *testing.T) {
	_, ada, _ := start(t)
	ada.Patch(ada.Path("/promote"), fields{"is_admin": false}).Want(403).Says("only administrator").Lacks("reason")
	ada.Delete(ada.Path("")).Want(403).Says("only administrator")
	ada.Do("DELETE", "/user", fields{"password": ada.Password}).Want(400).Says("only administrator")
}

func TestTheOrderOfChecks(t *testing.T) {
	server, ada, bo := start(t)
	server.Patch("/api/v1/users/99/promote", nil).Want(401).Has("@this", `{"message":"Unauthenticated."}`)
	bo.Patch("/api/v1/users/99/promote", nil).Want(404).Has("@this", `{"message":"not found"}`)
	bo.Patch(bo.Path("/promote"), nil).Want(403)
	ada.Patch(bo.Path("/promote"), fields{"is_admin": "perhaps"}).Refuses("is_admin")
	ada.Get("/api/v1/users/bo").Want(404)
	ada.Get("/api/v1/nothing").Want(404).Has("@this", `{"message":"not found"}`)
	ada.Put(bo.Path(""), fields{"email": "ada+bo@example.org"}).Want(405)
}

func TestAnAuditorLooksButDoesNotTouch(t *testing.T) {
	_, ada, bo := start(t)
	ada.Patch(bo.Path("/auditor"), fields{"is_auditor": true}).Want(200).Has("info.is_auditor", "true")
	bo.Get(ada.Path("")).Want(200)
	bo.Get("/api/v1/events").Want(200)
	bo.Patch(bo.Path("/promote"), fields{"is_admin": true}).Want(403)
	bo.Delete(ada.Path("/pats")).Want(403)
	ada.Patch(bo.Path("/auditor"), fields{"is_auditor": false}).Want(200)
	bo.Get("/api/v1/events").Want(403)
}

func TestDeletingAUserEndsTheirAccessAndFreesTheirName(t *testing.T) {
	server, ada, bo := start(t)
	script := bo.Script()
	ada.Patch(bo.Path("/promote"), fields{"is_admin": true}).Want(200)
	ada.Delete(bo.Path("")).Want(204)

	bo.Get("/api/v1/user").Want(401)
	script.Get("/api/v1/user").Want(401)
	bo.Login().Want(401)
	ada.Get(bo.Path("")).Want(404)
	server.Restart()
	if again := server.Register("Bo"); again.ID != 3 {
		t.Errorf("the next user has the ID %d", again.ID)
	}
	script.Get("/api/v1/user").Want(401)
}
