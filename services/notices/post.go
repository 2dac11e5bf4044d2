package notices

import (
	"context"
	"errors"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/durable"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
)

var linkTypes = []events.Type{events.LinkIssued{}.Type()}

var noticeTypes = []events.Type{
	events.SignedIn{}.Type(), events.SignInFailed{}.Type(),
	events.ShareGranted{}.Type(), events.ShareRevoked{}.Type(),
	events.AllUsersShareGranted{}.Type(), events.AllUsersShareRevoked{}.Type(), events.AccountTransferred{}.Type(),
}

var errOutboxFull = errors.New("the outbox is full")

// post puts an event's letters in the outbox.
func (s *Service) post(ctx context.Context, d durable.Delivery) error {
	recorded, err := d.Public()
	if err != nil {
		return err
	}
	recipients, err := s.audience(ctx, d.Envelope, recorded.Event)
	if err != nil || len(recipients) == 0 {
		return err
	}
	var left bool
	err = s.update(ctx, func(o *outbox) (changed bool) {
		changed, left = o.add(recorded, recipients)
		return changed
	})
	s.wake.Ring()
	if err == nil && left {
		return errOutboxFull
	}
	return err
}

// audience lists who should hear of an event, and wants to.
func (s *Service) audience(ctx context.Context, sealed envelope.Envelope, event events.Event) ([]events.UserID, error) {
	switch e := event.(type) {
	case events.LinkIssued:
		if e.Mailed {
			return []events.UserID{e.User}, nil
		}
	case events.SignedIn:
		return s.ifNewDevice(ctx, sealed, e)
	case events.SignInFailed:
		return s.wanting(ctx, preferences.NotifyOnFailedLogin, e.User)
	case events.AccountTransferred:
		return s.wanting(ctx, preferences.NotifyOnOwnershipTransfer, e.To)
	case events.ShareGranted:
		return s.wanting(ctx, preferences.NotifyOnShare, e.Users...)
	case events.ShareRevoked:
		if !e.Dormant {
			return s.wanting(ctx, preferences.NotifyOnShare, e.Users...)
		}
	case events.AllUsersShareGranted:
		return s.everyoneBut(ctx, e.Owner, sealed.ID)
	case events.AllUsersShareRevoked:
		if !e.Dormant {
			return s.everyoneBut(ctx, e.Owner, sealed.ID)
		}
	}
	return nil, nil
}

func (s *Service) wanting(ctx context.Context, notice preferences.Key[bool], users ...events.UserID) ([]events.UserID, error) {
	return state.Query(ctx, s.needs.State, state.System, func(m state.Moment) (willing []events.UserID, _ error) {
		for _, id := range users {
			if user, exists := m.Users.Get(id); exists && notice.Of(m.Preferences(user)) {
				willing = append(willing, id)
			}
		}
		return willing, nil
	})
}

// everyoneBut is the audience of a share with all users. Someone who registered
// after the event may never have had the account, and must not learn its name.
func (s *Service) everyoneBut(ctx context.Context, owner events.UserID, event events.ID) ([]events.UserID, error) {
	filter := history.Filter{Types: []events.Type{events.UserRegistered{}.Type()}, Descending: true, After: event}
	registrations, err := s.needs.History.Events(ctx, eventlog.Position(event.Position), filter)
	if err != nil {
		return nil, err
	}
	var users []events.UserID
	for _, sealed := range slices.Backward(registrations) {
		recorded, err := sealed.Public()
		if err != nil {
			return nil, err
		}
		if registered, is := recorded.Event.(events.UserRegistered); is && registered.User != owner {
			users = append(users, registered.User)
		}
	}
	return s.wanting(ctx, preferences.NotifyOnShare, users...)
}
