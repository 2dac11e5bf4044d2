// Package decidetest lets tests of decisions read as rules: given a history,
// when someone asks, then these events follow, or this refusal.
package decidetest

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Start is the time of every history, unless a test says [History.Later].
var Start = time.Date(2030, time.January, 1, 12, 0, 0, 0, time.UTC)

// The people of [Team].
const (
	Ada events.UserID = iota + 1
	Bo
	Cy
)

// History is what has happened so far. It never changes.
type History struct {
	past []events.Event
	now  time.Time
}

// Given starts a history.
func Given(past ...events.Event) History {
	return History{past: past, now: Start}
}

// Team is Ada, who is the administrator, and the members Bo and Cy.
func Team() History {
	return Given(Registered(Ada, "Ada"), events.UserPromoted{User: Ada}, Registered(Bo, "Bo"), Registered(Cy, "Cy"))
}

// Registered is a user with the email <name>@example.org, whose password's hash
// is "hash of <name>".
func Registered(id events.UserID, name string) events.UserRegistered {
	return events.UserRegistered{User: id, Sealed: events.Seal(events.Registration{
		Profile:  events.Profile{Name: name, Email: strings.ToLower(name) + "@example.org"},
		Password: events.Password{Hash: "hash of " + name},
	})}
}

// And returns the history with more events.
func (h History) And(more ...events.Event) History {
	h.past = slices.Concat(h.past, more)
	return h
}

// Later returns the history as seen some time after its events.
func (h History) Later(by time.Duration) History {
	h.now = h.now.Add(by)
	return h
}

// State folds the history.
func (h History) State() *state.State {
	folded := state.New(preferences.NoPolicy())
	for i, event := range h.past {
		id := events.ID{Position: uint64(i) + 1}
		folded.Apply(state.Change{Recorded: events.Recorded{ID: id, Time: Start, Actor: events.System, Event: event}, Key: keyring.ID(id.String())})
	}
	return folded
}

// As returns a user who has just signed in with their password.
func (h History) As(id events.UserID) state.Caller {
	user, _ := h.State().Users.Get(id)
	return state.Caller{Actor: id.Actor(), SignIn: state.SignIn{Method: events.ByPassword, At: h.now, Generation: user.Generation}}
}

// Outcome is what a decision gave.
type Outcome struct {
	Events []events.Event
	Err    error
}

// When decides a user's command.
func (h History) When(by events.UserID, command writer.Command) Outcome {
	return h.WhenCalledBy(h.As(by), command)
}

// WhenCalledBy decides any caller's command, checking their credentials first
// as the writer does.
func (h History) WhenCalledBy(caller state.Caller, command writer.Command) (o Outcome) {
	moment, err := h.State().At(h.now, caller)
	if err != nil {
		return Outcome{Err: err}
	}
	o.Events, o.Err = command.Decide(moment)
	return o
}

// Asking turns a request into a command that leaves its answer in answer,
// unless that is nil.
func Asking[T any](request writer.Request[T], answer *T) writer.Command {
	return asking[T]{request, answer}
}

type asking[T any] struct {
	request writer.Request[T]
	answer  *T
}

func (a asking[T]) Decide(m state.Moment) ([]events.Event, error) {
	answer, decided, err := a.request.Decide(m)
	if a.answer != nil {
		*a.answer = answer
	}
	return decided, err
}

// Then expects exactly these events, or none.
func (o Outcome) Then(t testing.TB, want ...events.Event) {
	t.Helper()
	if o.Err != nil {
		t.Fatalf("refused: %v", o.Err)
	}
	if diff := cmp.Diff(want, o.Events, cmpopts.EquateEmpty()); diff != "" {
		t.Fatalf("events (-want +got):\n%s", diff)
	}
}

// ThenFails expects a refusal.
func (o Outcome) ThenFails(t testing.TB, want error) {
	t.Helper()
	if !errors.Is(o.Err, want) || len(o.Events) > 0 {
		t.Fatalf("got %v and the error %v; want only the error %v", o.Events, o.Err, want)
	}
}

// ThenRefuses expects a problem with exactly these fields, in this order.
func (o Outcome) ThenRefuses(t testing.TB, want ...string) {
	t.Helper()
	problems, _ := errors.AsType[refusal.Fields](o.Err)
	var got []string
	for _, problem := range problems {
		got = append(got, problem.Field)
	}
	if !slices.Equal(got, want) || len(o.Events) > 0 {
		t.Fatalf("got %v and the error %v; want problems with %v", o.Events, o.Err, want)
	}
}
