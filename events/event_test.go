package events_test

import (
	"errors"
	"testing"

	"github.com/twofold/twofold/events"
)

func TestAnEventSurvivesMarshallingOrIsErased(t *testing.T) {
	updated := events.ProfileUpdated{User: 7, Sealed: events.Seal(events.Profile{Name: "Ada", Email: "ada@example.org"})}
	public, private, err := events.Marshal(updated)
	if err != nil || string(public) != `{"user":7}` {
		t.Fatalf("the public part is %s (%v)", public, err)
	}
	if whole, err := events.Unmarshal(updated.Type(), public, private); whole != updated {
		t.Errorf("read back %+v (%v)", whole, err)
	}
	erased := events.ProfileUpdated{User: 7, Sealed: events.Sealed[events.Profile]{Erased: true}}
	if got, err := events.Unmarshal(updated.Type(), public, nil); got != erased {
		t.Errorf("without its private part it reads %+v (%v)", got, err)
	}
	if _, err := events.Unmarshal("twofold.time.travelled", public, nil); !errors.Is(err, events.ErrUnknownType) {
		t.Errorf("an unknown type gives %v", err)
	}
}

func TestEveryCreationHasASealedPartToNameItsKey(t *testing.T) {
	for _, definition := range events.Catalog() {
		if _, private, _ := events.Marshal(definition.Zero); definition.Effect == events.Creation && private == nil {
			t.Errorf("%s has no sealed part", definition.Zero.Type())
		}
	}
}

func TestIDs(t *testing.T) {
	if id, err := events.ParseID("12-3"); id != (events.ID{Position: 12, Index: 3}) || id.String() != "12-3" {
		t.Errorf("12-3 reads as %v (%v)", id, err)
	}
	for _, bad := range []string{"", "12", "12-", "-3", "12--3", "12-3-4", "a-0", "1-65536", "999999999999999999-0"} {
		if id, err := events.ParseID(bad); err == nil {
			t.Errorf("%q reads as %v", bad, id)
		}
	}
}

func TestActors(t *testing.T) {
	if id, isUser := events.UserID(3).Actor().User(); id != 3 || !isUser {
		t.Errorf("user/3 is the user %d (%v)", id, isUser)
	}
	for _, actor := range []events.Actor{events.Operator, "", "user/", "user/-1", "account/3"} {
		if _, isUser := actor.User(); isUser {
			t.Errorf("%q is a user", actor)
		}
	}
}
