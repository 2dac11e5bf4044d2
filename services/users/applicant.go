package users

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/services/writer"
)

const notAdmitted = "This email address is not allowed here. Ask an administrator."

// Application is the form that a visitor fills in to register, and an
// administrator to create a user.
type Application struct {
	Name, Email            string
	Password, Confirmation string
}

// Applicant is an application that no longer holds its password.
type Applicant struct {
	Profile events.Profile
	// PasswordHash is empty until the rest has been seen to be acceptable.
	PasswordHash     string
	PasswordProblems refusal.Fields
}

func (a Application) applicant() Applicant {
	return Applicant{
		Profile:          userview.CleanProfile(a.Name, a.Email),
		PasswordProblems: userview.CheckPassword(a.Password, a.Confirmation),
	}
}

func (a Applicant) check(m state.Moment) error {
	problems := m.Users.CheckProfile(0, a.Profile)
	if !m.Settings.Admits(a.Profile.Email) {
		problems.Add("email", notAdmitted)
	}
	return append(problems, a.PasswordProblems...).Err()
}

func (a Applicant) registered(id events.UserID, chosenByAdmin bool) events.Event {
	return events.UserRegistered{User: id, Sealed: events.Seal(events.Registration{
		Profile:  a.Profile,
		Password: events.Password{Hash: a.PasswordHash, ChosenByAdmin: chosenByAdmin},
	})}
}

// rehearse decides a request without recording it, so that no password is
// hashed for one that would be refused.
func rehearse[T any](ctx context.Context, s *Service, caller state.Caller, request writer.Request[T]) error {
	return s.state.Check(ctx, caller, func(m state.Moment) error {
		_, _, err := request.Decide(m)
		return err
	})
}
