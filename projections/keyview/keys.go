// Package keyview is the read model of which key belongs to which living
// subject.
package keyview

import (
	"iter"
	"maps"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/keyring"
)

// Keys is the read model. The zero value is ready to use.
type Keys struct {
	living map[events.Subject]keyring.ID
}

// Of returns the ID of a living subject's key, or "".
func (k *Keys) Of(subject events.Subject) keyring.ID {
	if subject == events.Instance() {
		return keyring.InstanceID
	}
	return k.living[subject]
}

// Living yields every living subject with its key, in no order.
func (k *Keys) Living() iter.Seq2[events.Subject, keyring.ID] { return maps.All(k.living) }

// Assign notes a new subject's key.
func (k *Keys) Assign(subject events.Subject, id keyring.ID) {
	if k.living == nil {
		k.living = map[events.Subject]keyring.ID{}
	}
	k.living[subject] = id
}

// Retire forgets subjects, and returns the keys that must now be destroyed.
func (k *Keys) Retire(subjects []events.Subject) (retired []keyring.ID) {
	for _, subject := range subjects {
		if id, living := k.living[subject]; living {
			retired = append(retired, id)
			delete(k.living, subject)
		}
	}
	return retired
}
