package vault

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
	"github.com/twofold/twofold/services/writer"
)

// CreateGroup adds a group after the caller's others.
type CreateGroup struct{ events.GroupDetails }

// Decide implements [writer.Request].
func (c CreateGroup) Decide(m state.Moment) (Group, []events.Event, error) {
	c.Name = otp.CleanName(c.Name)
	if err := cmp.Or(m.RequireUser(), checkGroupName(m, c.Name)); err != nil {
		return Group{}, nil, err
	}
	id := m.Vault.NextGroupID()
	created := events.GroupCreated{User: m.Me.ID, Group: id, Sealed: events.Seal(c.GroupDetails)}
	return Group{ID: id, GroupDetails: c.GroupDetails}, []events.Event{created}, nil
}

// CreateGroup runs [CreateGroup].
func (s *Service) CreateGroup(ctx context.Context, caller state.Caller, details events.GroupDetails) (Group, error) {
	return writer.Answer(ctx, s.writer, caller, CreateGroup{details})
}

// UpdateGroup replaces the details of one of the caller's groups.
type UpdateGroup struct {
	Group events.GroupID
	events.GroupDetails
}

// Decide implements [writer.Command].
func (c UpdateGroup) Decide(m state.Moment) ([]events.Event, error) {
	c.Name = otp.CleanName(c.Name)
	group, err := ownGroup(m, c.Group)
	// An imported name may break the rules, and can be kept.
	if keepsName := err == nil && c.Name == group.Name; !keepsName && !errors.Is(err, state.ErrUnknownGroup) {
		err = cmp.Or(checkGroupName(m, c.Name), err)
	}
	if err != nil || c.GroupDetails == group.GroupDetails {
		return nil, err
	}
	return []events.Event{events.GroupUpdated{User: m.Me.ID, Group: c.Group, Sealed: events.Seal(c.GroupDetails)}}, nil
}

// UpdateGroup runs [UpdateGroup].
func (s *Service) UpdateGroup(ctx context.Context, caller state.Caller, id events.GroupID, details events.GroupDetails) (Group, error) {
	if err := s.writer.Run(ctx, caller, UpdateGroup{id, details}); err != nil {
		return Group{}, err
	}
	return s.Group(ctx, caller, id)
}

func checkGroupName(m state.Moment, name string) error {
	switch {
	case name == "":
		return refusal.Field("name", "The name is required.")
	case utf8.RuneCountInString(name) > vaultview.MaxGroupName:
		return refusal.Field("name", fmt.Sprintf("The name may have at most %d characters.", vaultview.MaxGroupName))
	case strings.ContainsFunc(name, unfitForGroupName):
		return refusal.Field("name", "The name may have only letters, digits, spaces, hyphens, underscores and apostrophes.")
	case strings.EqualFold(name, vaultview.AllGroupName):
		return refusal.Field("name", "This name is kept for the list of all accounts.")
	case slices.ContainsFunc(m.Vault.Groups(m.Me.ID), func(g vaultview.Group) bool { return g.Name == name }):
		return refusal.Field("name", "You already have a group with this name.")
	}
	return nil
}

// unfitForGroupName passes the joiners and middle dots that some scripts spell with.
func unfitForGroupName(r rune) bool {
	return !unicode.In(r, unicode.L, unicode.M, unicode.N, unicode.Zs, unicode.Join_Control) && !strings.ContainsRune("-_'’·・", r)
}
