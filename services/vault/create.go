package vault

import (
	"cmp"
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
	"github.com/twofold/twofold/services/writer"
)

// CreateAccount adds one account to the caller's vault.
type CreateAccount struct {
	Draft
	// Group is nil to follow the caller's defaultGroup preference, and 0 for none.
	Group *events.GroupID
	Reveal
}

// Decide implements [writer.Request].
func (c CreateAccount) Decide(m state.Moment) (Sight, []events.Event, error) {
	if problems := checkGroup(m, c.Group); problems != nil {
		return Sight{}, nil, problems
	}
	group := m.DefaultGroup()
	if c.Group != nil {
		group = ownGroupOrNone(m, *c.Group)
	}
	ids, decided, err := state.AddAccounts{Accounts: []state.NewAccount{{OTP: c.OTP, URI: c.URI, Icon: c.Icon, Group: group}}}.Decide(m)
	if err != nil {
		return Sight{}, nil, err
	}
	icon, _ := m.Icons.Named(c.Icon)
	account := &vaultview.Account{ID: ids[0], Owner: m.Me.ID, Icon: icon.ID, OTP: c.OTP}
	sight, reveals := see(m, c.Reveal, vaultview.Entry{Account: account, Access: vaultview.Owner, Group: group})
	return sight, append(decided, reveals...), nil
}

func checkGroup(m state.Moment, id *events.GroupID) (problems refusal.Fields) {
	if id != nil && *id != 0 {
		if _, exists := m.Vault.Group(*id); !exists {
			problems.Add("group_id", state.ErrUnknownGroup.Message)
		}
	}
	return problems
}

func ownGroupOrNone(m state.Moment, id events.GroupID) events.GroupID {
	group, _ := ownGroup(m, id)
	return group.ID
}

// CheckCreate lists what is wrong with a form, and saves nothing.
func (s *Service) CheckCreate(ctx context.Context, caller state.Caller, form Form) error {
	_, err := s.draft(ctx, caller, form)
	return err
}

func (s *Service) draft(ctx context.Context, caller state.Caller, form Form) (Draft, error) {
	draft, problems := form.read()
	return draft, s.state.Check(ctx, caller, func(m state.Moment) error {
		return cmp.Or(m.RequireUser(), append(problems, checkGroup(m, form.Group)...).Err())
	})
}

// Create runs [CreateAccount], having looked for a logo if the form has no icon.
func (s *Service) Create(ctx context.Context, caller state.Caller, form Form, reveal Reveal) (Account, error) {
	draft, err := s.draft(ctx, caller, form)
	if err != nil {
		return Account{}, err
	}
	if draft.Icon == "" {
		draft.Icon = s.icons.Suggest(ctx, caller, draft.OTP.Service, draft.imageLink)
	}
	return s.save(ctx, caller, CreateAccount{draft, form.Group, reveal})
}

func (s *Service) save(ctx context.Context, caller state.Caller, request writer.Request[Sight]) (Account, error) {
	sight, err := writer.Answer(ctx, s.writer, caller, request)
	return only(sight.accounts(s.icons.Present()), err)
}
