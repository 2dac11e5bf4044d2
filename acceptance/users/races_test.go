package users_test

import (
	"fmt"
	"maps"
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func administrators(server *twofoldtest.Server) int64 {
	return server.Operator().Get("/api/v1/users").Want(200).At("#(is_admin==true)#|#").Int()
}

func TestFiftyFirstRegistrationsMakeOneAdministrator(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	statuses := apiclient.Together(50, func(i int) apiclient.Reply {
		person := server.NewPerson(fmt.Sprint("Racer", i))
		return person.Post("/user", person.Form())
	})
	if admins := administrators(server); statuses[201] != 50 || admins != 1 {
		t.Errorf("the statuses are %v, and there are %d administrators", statuses, admins)
	}
}

func TestOneEmailRegistersOnce(t *testing.T) {
	server, _, _ := start(t)
	statuses := apiclient.Together(20, func(i int) apiclient.Reply {
		person := server.NewPerson(fmt.Sprint("Racer", i))
		person.Email = "cy@example.org"
		return person.Post("/user", person.Form())
	})
	if !maps.Equal(statuses, map[int]int{201: 1, 422: 19}) {
		t.Errorf("the statuses are %v", statuses)
	}
}

func TestTwoAdministratorsRemovingEachOtherLeaveOne(t *testing.T) {
	server, survivor, _ := start(t)
	for round := range 20 {
		rival := survivor.Create(fmt.Sprint("Rival", round), true)
		rival.Login().Want(200)
		pair := []*apiclient.Person{survivor, rival}
		statuses := apiclient.Together(2, func(i int) apiclient.Reply {
			if round>>i&1 == 0 {
				return pair[i].Delete(pair[1-i].Path(""))
			}
			return pair[i].Patch(pair[1-i].Path("/promote"), fields{"is_admin": false})
		})
		if admins := administrators(server); statuses[200]+statuses[204] != 1 || admins != 1 {
			t.Fatalf("round %d: the statuses are %v, and there are %d administrators", round, statuses, admins)
		}
		if rival.Get("/api/v1/user").At("is_admin").Bool() {
			survivor = rival
		}
	}
}
