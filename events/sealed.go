package events

import "encoding/json"

// Sealed is the private part of an event, which embeds it.
type Sealed[T any] struct {
	// Private is the zero value when Erased.
	Private T `json:"-"`
	// Erased is true when the subject's key has been destroyed, and for every
	// event read from the feed.
	Erased bool `json:"-"`
}

// Seal marks private as the sealed part of an event.
func Seal[T any](private T) Sealed[T] { return Sealed[T]{Private: private} }

func (s Sealed[T]) marshalPrivate() ([]byte, error) { return json.Marshal(s.Private) }

func (s *Sealed[T]) unmarshalPrivate(private []byte) error {
	if private == nil {
		s.Erased = true
		return nil
	}
	return json.Unmarshal(private, &s.Private)
}

// Marshal returns the two parts of e as JSON. The private part is nil if its
// type has none.
func Marshal(e Event) (public, private []byte, err error) {
	if public, err = json.Marshal(e); err != nil {
		return nil, nil, err
	}
	if sealed, ok := e.(interface{ marshalPrivate() ([]byte, error) }); ok {
		private, err = sealed.marshalPrivate()
	}
	return public, private, err
}

func unmarshal[E Event](public, private []byte) (Event, error) {
	var e E
	if err := json.Unmarshal(public, &e); err != nil {
		return nil, err
	}
	if sealed, ok := any(&e).(interface{ unmarshalPrivate([]byte) error }); ok {
		if err := sealed.unmarshalPrivate(private); err != nil {
			return nil, err
		}
	}
	return e, nil
}
