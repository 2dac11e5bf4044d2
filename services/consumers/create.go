package consumers

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Limits on consumers.
const (
	MaxConsumers  = 50
	maxNameLength = 100
)

// The prefix lets secret scanners recognise a leaked password.
const passwordPrefix = "twofold_nats_" //nolint:gosec // no secret

// Create adds a consumer.
type Create struct {
	Name string
	// Hash is the SHA-256 of its password.
	Hash []byte
}

// Decide implements writer.Request.
func (c Create) Decide(m state.Moment) (events.ConsumerID, []events.Event, error) {
	if err := m.RequireAdmin(); err != nil {
		return 0, nil, err
	}
	switch {
	case c.Name == "" || utf8.RuneCountInString(c.Name) > maxNameLength || strings.ContainsFunc(c.Name, unicode.IsControl):
		return 0, nil, refusal.Field("name", fmt.Sprintf("The consumer needs a name of one line and at most %d characters.", maxNameLength))
	case m.Subscribers.Consumers.Count() >= MaxConsumers:
		return 0, nil, refusal.Field("name", fmt.Sprintf("There are %d consumers, which is the limit. Revoke one first.", MaxConsumers))
	}
	id := m.Subscribers.Consumers.NextID()
	details := events.ConsumerDetails{Name: c.Name, Hash: c.Hash}
	return id, []events.Event{events.ConsumerCreated{Consumer: id, Sealed: events.Seal(details)}}, nil
}

// Credentials hold a consumer's password, which cannot be shown again.
type Credentials struct {
	Consumer
	Password string
}

// Create returns credentials that work at once, and read from the first event.
func (s *Service) Create(ctx context.Context, caller state.Caller, name string) (Credentials, error) {
	if err := cmp.Or(s.check(ctx, caller), s.Available()); err != nil {
		return Credentials{}, err
	}
	password := passwordPrefix + rand.Text() + rand.Text()
	hash := sha256.Sum256([]byte(password))
	id, err := writer.Answer(ctx, s.writer, caller, Create{Name: strings.TrimSpace(name), Hash: hash[:]})
	if err != nil {
		return Credentials{}, err
	}
	all, err := s.admit(ctx)
	if i := slices.IndexFunc(all, func(c Consumer) bool { return c.ID == id }); i >= 0 {
		return Credentials{all[i], password}, nil
	}
	return Credentials{}, cmp.Or(err, error(ErrUnknown)) // it was revoked meanwhile
}
