package notices

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/mail"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/projections/vaultview"
)

// errMoot means that a letter no longer has anything to say, or anyone to say it to.
var errMoot = errors.New("the letter is moot")

// occasion is what every letter is written from.
type occasion struct {
	site config.Site
	to   userview.User
	zone *time.Location
	at   time.Time
	// actor is the name of whoever caused the event.
	actor string
}

func (o occasion) time(t time.Time) string { return t.In(o.zone).Format("Mon, 2 Jan 2006 15:04 MST") }

// compose writes a letter as things stand now.
func (s *Service) compose(ctx context.Context, sealed envelope.Envelope, to events.UserID) (mail.Message, error) {
	recorded, err := sealed.Open(ctx, s.needs.Keys)
	if err != nil {
		return mail.Message{}, err
	}
	o, err := state.Query(ctx, s.needs.State, state.System, func(m state.Moment) (occasion, error) { return s.occasion(m, recorded, to) })
	if err != nil {
		return mail.Message{}, err
	}
	words, err := s.word(ctx, o, sealed, recorded.Event)
	if err != nil {
		return mail.Message{}, err
	}
	message, err := words.message(s.needs.Site, mail.Address{Name: o.to.Name, Email: o.to.Email})
	message.ID = sealed.Header.ID.String() + " " + sealed.ID.String()
	return message, err
}

func (s *Service) occasion(m state.Moment, r events.Recorded, to events.UserID) (occasion, error) {
	user, exists := m.Users.Get(to)
	if !exists || !user.HasMailbox() {
		return occasion{}, errMoot
	}
	if issued, is := r.Event.(events.LinkIssued); is {
		if link, live := m.Credentials.Links.Live(to, issued.Purpose, m.Now); !live || link.Event != r.ID {
			return occasion{}, errMoot
		}
	}
	actorID, _ := r.Actor.User()
	actor, _ := m.Users.Get(actorID)
	return occasion{site: s.needs.Site, to: user, zone: m.Preferences(user).Zone(), at: r.Time, actor: cmp.Or(actor.Name, "Someone")}, nil
}

func (s *Service) word(ctx context.Context, o occasion, sealed envelope.Envelope, event events.Event) (wording, error) {
	switch e := event.(type) {
	case events.LinkIssued:
		route, err := s.needs.State.LinkRoute(ctx, e)
		if e.Purpose == events.PasskeyRecovery {
			return o.passkeyRecovery(route), err
		}
		return o.passwordReset(route, sealed.Record.Actor != events.Anonymous), err
	case events.SignedIn:
		client, err := sealed.Client(ctx, s.needs.Keys)
		return o.newDevice(client), err
	case events.SignInFailed:
		client, err := sealed.Client(ctx, s.needs.Keys)
		return o.failedSignIn(client), err
	}
	label, err := s.labelAt(ctx, events.AccountID(event.Subject().ID), sealed.ID)
	switch e := event.(type) {
	case events.ShareGranted:
		return o.shared(label, "you", e.ExpiresAt), err
	case events.AllUsersShareGranted:
		return o.shared(label, "all users", e.ExpiresAt), err
	case events.ShareRevoked, events.AllUsersShareRevoked:
		return o.revoked(label), err
	case events.AccountTransferred:
		return o.transferred(label), err
	}
	return wording{}, errMoot
}

// labelAt returns an account's label as it was at an event. A later one may be
// a name that the recipient never had the right to see.
func (s *Service) labelAt(ctx context.Context, account events.AccountID, event events.ID) (string, error) {
	types := []events.Type{events.AccountCreated{}.Type(), events.AccountUpdated{}.Type()}
	latest, err := s.needs.History.Events(ctx, eventlog.Position(event.Position), history.Filter{Types: types, Account: account, Descending: true, After: event, Limit: 1})
	if err != nil || len(latest) == 0 {
		return "", cmp.Or(err, errMoot)
	}
	recorded, err := latest[0].Open(ctx, s.needs.Keys)
	if err != nil {
		return "", err
	}
	var details events.Sealed[events.AccountDetails]
	switch e := recorded.Event.(type) {
	case events.AccountCreated:
		details = e.Sealed
	case events.AccountUpdated:
		details = e.Sealed
	}
	if details.Erased {
		return "", errMoot
	}
	named := vaultview.Account{OTP: otp.Account{Service: details.Private.Service, Name: details.Private.Name}}
	return named.Label(), nil
}
