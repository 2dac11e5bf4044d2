package subscriberview

import (
	"maps"
	"slices"
)

// Roll holds the living subscribers of one kind.
type Roll[ID ~int64, T any] struct {
	living map[ID]T
	last   ID
}

func (r *Roll[ID, T]) add(id ID, subscriber T) {
	if r.living == nil {
		r.living = map[ID]T{}
	}
	r.living[id], r.last = subscriber, max(r.last, id)
}

// Get returns a subscriber, if it exists.
func (r *Roll[ID, T]) Get(id ID) (T, bool) {
	subscriber, exists := r.living[id]
	return subscriber, exists
}

// Count returns how many there are.
func (r *Roll[ID, T]) Count() int { return len(r.living) }

// NextID returns an ID that has never been used.
func (r *Roll[ID, T]) NextID() ID { return r.last + 1 }

// All lists them, oldest first.
func (r *Roll[ID, T]) All() (all []T) {
	for _, id := range slices.Sorted(maps.Keys(r.living)) {
		all = append(all, r.living[id])
	}
	return all
}
