// Package progress lets goroutines wait for a position instead of polling.
package progress

import (
	"context"
	"sync"
)

// Mark is a position that others can wait for. The zero value stands at 0.
type Mark[P ~uint64] struct {
	mu     sync.Mutex
	at     P
	moved  chan struct{} // nil while nobody waits
	wanted chan struct{} // nil unless someone watches for a waiter
}

// Get returns the position.
func (m *Mark[P]) Get() P {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.at
}

// Set moves the mark, forwards or back, and wakes those who wait.
func (m *Mark[P]) Set(at P) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.at = at
	if m.moved != nil {
		close(m.moved)
		m.moved = nil
	}
}

// Await returns once the mark has reached target, or with ctx's cause.
func (m *Mark[P]) Await(ctx context.Context, target P) error {
	for {
		moved := m.nextMoveBefore(target)
		if moved == nil {
			return nil
		}
		select {
		case <-moved:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

func (m *Mark[P]) nextMoveBefore(target P) <-chan struct{} {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.at >= target {
		return nil
	}
	if m.moved == nil {
		m.moved = make(chan struct{})
	}
	if m.wanted != nil {
		close(m.wanted)
		m.wanted = nil
	}
	return m.moved
}

// Wanted returns a channel that is closed once someone waits for the mark to
// move, which may be at once.
func (m *Mark[P]) Wanted() <-chan struct{} {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.moved != nil {
		already := make(chan struct{})
		close(already)
		return already
	}
	if m.wanted == nil {
		m.wanted = make(chan struct{})
	}
	return m.wanted
}
