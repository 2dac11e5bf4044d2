package users

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// CreateUser is an administrator making an account for someone else. It obeys
// the email restriction, but works while registration is closed.
type CreateUser struct {
	Applicant
	Admin bool
}

// Decide answers with the new user's ID.
func (c CreateUser) Decide(m state.Moment) (events.UserID, []events.Event, error) {
	if err := m.RequireAdmin(); err != nil {
		return 0, nil, err
	}
	if err := c.check(m); err != nil {
		return 0, nil, err
	}
	id := m.Users.NextID()
	decided := []events.Event{c.registered(id, true)}
	if c.Admin || m.Users.Count() == 0 {
		decided = append(decided, events.UserPromoted{User: id})
	}
	return id, decided, nil
}

// CheckCreate returns what Create would refuse, and changes nothing.
func (s *Service) CheckCreate(ctx context.Context, caller state.Caller, form Application) error {
	return rehearse(ctx, s, caller, CreateUser{Applicant: form.applicant()})
}

// Create makes an account with a password that the administrator chose.
func (s *Service) Create(ctx context.Context, caller state.Caller, form Application, admin bool) (id events.UserID, err error) {
	if err := s.CheckCreate(ctx, caller, form); err != nil {
		return 0, err
	}
	command := CreateUser{Applicant: form.applicant(), Admin: admin}
	if command.PasswordHash, err = s.hasher.Hash(ctx, form.Password); err != nil {
		return 0, err
	}
	return writer.Answer(ctx, s.writer, caller, command)
}
