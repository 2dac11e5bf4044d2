package signin

import (
	"context"
	"errors"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/services/writer"
)

// ErrNotFirstAdmin guards the first account, which becomes the administrator.
var ErrNotFirstAdmin = refusal.New(refusal.Forbidden, "There is no administrator yet. The user named in FIRST_ADMIN must come first.")

// EnterByProxy finds the user whom the proxy names, or creates them whatever the
// registration settings say.
type EnterByProxy struct {
	// Email may be empty, and is ignored if it is invalid or someone else's.
	Profile  events.Profile
	MaySetUp bool
}

// Decide answers with the user as a caller.
func (c EnterByProxy) Decide(m state.Moment) (state.Caller, []events.Event, error) {
	user, exists := m.Users.WithName(c.Profile.Name)
	// The lengths differ for a look-alike, such as the Kelvin sign, that folds to a letter.
	if !exists || len(user.Name) != len(c.Profile.Name) {
		return c.register(m)
	}
	caller, _ := m.SignIn(user, events.ByProxy)
	if c.Profile.Email == "" || c.Profile.Email == user.Email || !m.Users.EmailFree(user.ID, c.Profile.Email) {
		return caller, nil, nil
	}
	profile := events.Profile{Name: user.Name, Email: c.Profile.Email}
	return caller, []events.Event{events.ProfileUpdated{User: user.ID, Sealed: events.Seal(profile)}}, nil
}

func (c EnterByProxy) register(m state.Moment) (state.Caller, []events.Event, error) {
	first, profile := m.Users.Count() == 0, c.Profile
	if first && !c.MaySetUp {
		return state.Caller{}, nil, ErrNotFirstAdmin
	}
	if !m.Users.EmailFree(0, profile.Email) {
		profile.Email = m.Users.StandInEmail(0, profile.Name, "remote")
	}
	if err := m.Users.CheckProfile(0, profile).Err(); err != nil {
		return state.Caller{}, nil, refusal.Newf(refusal.Forbidden, "The proxy named a user who cannot be created. %v", err)
	}
	id := m.Users.NextID()
	decided := []events.Event{events.UserRegistered{User: id, Sealed: events.Seal(events.Registration{Profile: profile})}}
	if first {
		decided = append(decided, events.UserPromoted{User: id})
	}
	caller, _ := m.SignIn(userview.User{ID: id}, events.ByProxy)
	return caller, decided, nil
}

// Proxied lets in the people whom a reverse proxy vouches for.
type Proxied struct {
	writer     *writer.Writer
	state      *state.Store
	presences  *ephemeral.Bucket[presence]
	firstAdmin string
}

// OpenProxied returns the service.
func OpenProxied(ctx context.Context, cfg config.SignIn, shared *ephemeral.Store, w *writer.Writer, store *state.Store) (*Proxied, error) {
	presences, err := ephemeral.Open[presence](ctx, shared, "presences", VisitInterval)
	return &Proxied{writer: w, state: store, presences: presences, firstAdmin: cfg.FirstAdmin}, err
}

// Enter returns the caller of a request that a trusted proxy has vouched for.
// After a quarter of an hour without one, a request is recorded as a sign-in.
func (p *Proxied) Enter(ctx context.Context, client events.Client, name, email string, maySetUp bool) (state.Caller, error) {
	command := EnterByProxy{Profile: userview.CleanProfile(name, email)}
	command.MaySetUp = maySetUp || p.isFirstAdmin(command.Profile)
	var changes []events.Event
	caller, err := state.Query(ctx, p.state, state.Anonymous(client), func(m state.Moment) (caller state.Caller, err error) {
		caller, changes, err = command.Decide(m)
		return caller, err
	})
	if err == nil && len(changes) > 0 {
		caller, err = writer.Answer(ctx, p.writer, state.Caller{Actor: events.System, Client: client}, command)
	}
	if err != nil {
		return caller, err
	}
	return caller, p.notePresence(ctx, caller)
}

func (p *Proxied) isFirstAdmin(profile events.Profile) bool {
	return p.firstAdmin != "" && (strings.EqualFold(p.firstAdmin, profile.Name) || strings.EqualFold(p.firstAdmin, profile.Email))
}

func (p *Proxied) notePresence(ctx context.Context, caller state.Caller) error {
	key, now := string(caller.Actor)+" "+caller.Client.Address+" "+caller.Client.UserAgent, caller.SignIn.At
	entry, err := p.presences.Get(ctx, key)
	if err != nil || entry.Value.current(now) {
		return err
	}
	renewed, visited := entry.Value.renewed(now)
	switch err := p.presences.Replace(ctx, entry, renewed); {
	case errors.Is(err, ephemeral.ErrChanged):
		return nil // a parallel request records it
	case err != nil:
		return err
	case !entry.Found:
		return p.noteSignIn(ctx, caller, key)
	case visited:
		noteVisit(ctx, p.writer, caller)
	}
	return nil
}

// noteSignIn leaves a sign-in that it cannot record to the next request.
func (p *Proxied) noteSignIn(ctx context.Context, caller state.Caller, key string) error {
	user, _ := caller.Actor.User()
	err := p.writer.Run(ctx, caller, writer.Record{events.SignedIn{User: user, Method: events.ByProxy}})
	if err != nil {
		_, _ = p.presences.Take(context.WithoutCancel(ctx), key) // it expires otherwise
	}
	return err
}
