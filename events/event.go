// Package events is Twofold's public contract: every event type, and the
// CloudEvents envelope in which other services receive them. It is the only Go
// API of this module that others may rely on. Types and fields are only added.
//
// An event's exported, JSON-tagged fields are its public part: IDs, flags and
// times. Anything else belongs in an embedded [Sealed], which is encrypted in
// the log under the key of the event's [Subject] and never reaches the feed.
package events

import "time"

// Type names a kind of event, as "twofold.<noun>.<verb>".
type Type string

// Event is a fact in the past tense.
type Event interface {
	Type() Type

	// Subject is who or what the event is about.
	Subject() Subject

	// Story tells the event in a plain sentence, without its full stop.
	// "{actor}" stands for whoever acted, and any other "{name}" for the users
	// or accounts in the public field of that name. See [Mentions].
	Story() string
}

// Entrance is an event by which an anonymous caller proves to be a user, who
// is then named as the actor.
type Entrance interface {
	Event
	Entrant() UserID
}

// Client is where a request came from. It is personal data, so it is sealed.
type Client struct {
	Address   string `json:"address,omitempty"`
	UserAgent string `json:"user_agent,omitempty"`
}

// Recorded is an event as the log holds it.
type Recorded struct {
	ID    ID
	Time  time.Time
	Actor Actor
	Event Event
}
