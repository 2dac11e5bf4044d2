package users

import (
	"cmp"
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
)

// UpdateProfile changes the caller's name and email. Nobody else can: whoever
// sets the email can reset the password.
type UpdateProfile struct {
	Profile events.Profile
	Proof   Proof
}

// Decide implements writer.Command.
func (c UpdateProfile) Decide(m state.Moment) ([]events.Event, error) {
	if err := cmp.Or(requireOwnProfile(m), c.Proof.check(m), c.problems(m).Err()); err != nil {
		return nil, err
	}
	if c.Profile == (events.Profile{Name: m.Me.Name, Email: m.Me.Email}) {
		return nil, nil
	}
	return []events.Event{events.ProfileUpdated{User: m.Me.ID, Sealed: events.Seal(c.Profile)}}, nil
}

func (c UpdateProfile) problems(m state.Moment) refusal.Fields {
	problems := m.Users.CheckProfile(m.Me.ID, c.Profile)
	if c.Profile.Email != m.Me.Email && !m.Settings.Admits(c.Profile.Email) {
		problems.Add("email", notAdmitted)
	}
	return problems
}

// UpdateProfile changes the caller's profile, which they confirm with their
// password.
func (s *Service) UpdateProfile(ctx context.Context, caller state.Caller, name, email, current string) error {
	command := UpdateProfile{Profile: userview.CleanProfile(name, email)}
	err := s.state.Check(ctx, caller, func(m state.Moment) error {
		problems := command.problems(m)
		if current == "" {
			problems.Add("password", passwordRequired)
		}
		return cmp.Or(requireOwnProfile(m), problems.Err())
	})
	if err != nil {
		return err
	}
	if command.Proof, err = s.prove(ctx, caller, current); err != nil {
		return err
	}
	return s.writer.Run(ctx, caller, command)
}
