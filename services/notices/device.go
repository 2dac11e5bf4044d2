package notices

import (
	"context"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
)

const (
	// newcomerTime spares the sign-in that comes with registering.
	newcomerTime = time.Minute
	signInsAPage = 200
)

// ifNewDevice returns the user who signed in, if they want to hear of new
// devices and no earlier sign-in of theirs came from this one.
func (s *Service) ifNewDevice(ctx context.Context, sealed envelope.Envelope, e events.SignedIn) ([]events.UserID, error) {
	wanted, err := state.Query(ctx, s.needs.State, state.System, func(m state.Moment) (bool, error) {
		user, exists := m.Users.Get(e.User)
		return exists && preferences.NotifyOnNewAuthDevice.Of(m.Preferences(user)) && sealed.Header.Time.Sub(user.RegisteredAt) >= newcomerTime, nil
	})
	if err != nil || !wanted {
		return nil, err
	}
	if known, err := s.knownDevice(ctx, sealed, e.User); err != nil || known {
		return nil, err
	}
	return []events.UserID{e.User}, nil
}

func (s *Service) knownDevice(ctx context.Context, signIn envelope.Envelope, user events.UserID) (bool, error) {
	used, err := s.deviceOf(ctx, signIn)
	if err != nil {
		return false, err
	}
	filter := history.Filter{Types: []events.Type{signIn.Record.Type}, User: user, Descending: true, After: signIn.ID, Limit: signInsAPage}
	for {
		page, err := s.needs.History.Events(ctx, signIn.Header.Position, filter)
		if err != nil || len(page) == 0 {
			return false, err
		}
		for _, earlier := range page {
			if other, err := s.deviceOf(ctx, earlier); err != nil || other == used {
				return err == nil, err
			}
		}
		filter.After = page[len(page)-1].ID
	}
}

// device is what makes two sign-ins alike.
type device struct {
	events.Client
	proxied bool
}

func (s *Service) deviceOf(ctx context.Context, signIn envelope.Envelope) (device, error) {
	recorded, err := signIn.Public()
	if err != nil {
		return device{}, err
	}
	e, _ := recorded.Event.(events.SignedIn)
	client, err := signIn.Client(ctx, s.needs.Keys)
	return device{Client: client, proxied: e.Method == events.ByProxy}, err
}
