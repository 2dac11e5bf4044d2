package eventlog

import (
	"context"
	"sync"
	"time"
)

const headTimeout = 3 * time.Second

// headChecks shares one question to the store among concurrent callers. A
// caller never joins a question already sent, whose answer could be too old.
type headChecks struct {
	mu      sync.Mutex
	next    *headCheck
	running bool
}

type headCheck struct {
	done chan struct{}
	head Position
	err  error
}

func (h *headChecks) join(ctx context.Context, ask func(context.Context) (Position, error)) (Position, error) {
	h.mu.Lock()
	if h.next == nil {
		h.next = &headCheck{done: make(chan struct{})}
	}
	check := h.next
	if !h.running {
		h.running = true
		go h.run(context.WithoutCancel(ctx), ask)
	}
	h.mu.Unlock()

	select {
	case <-check.done:
		return check.head, check.err
	case <-ctx.Done():
		return 0, ctx.Err()
	}
}

func (h *headChecks) run(ctx context.Context, ask func(context.Context) (Position, error)) {
	for check := h.take(); check != nil; check = h.take() {
		limited, cancel := context.WithTimeout(ctx, headTimeout)
		check.head, check.err = ask(limited)
		cancel()
		close(check.done)
	}
}

func (h *headChecks) take() *headCheck {
	h.mu.Lock()
	defer h.mu.Unlock()
	check := h.next
	h.next, h.running = nil, check != nil
	return check
}
