package mailtest

import (
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// patience is how long a test waits for a message before it fails.
const patience = 30 * time.Second

type inbox struct {
	mu      sync.Mutex
	all     []Message
	unread  []Message
	changed chan struct{} // Closed and replaced at each arrival.
}

func (b *inbox) add(message Message) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.all, b.unread = append(b.all, message), append(b.unread, message)
	close(b.changed)
	b.changed = make(chan struct{})
}

// take returns the oldest unread match, or else a channel to wait on.
func (b *inbox) take(matches func(Message) bool) (Message, <-chan struct{}) {
	b.mu.Lock()
	defer b.mu.Unlock()
	i := slices.IndexFunc(b.unread, matches)
	if i < 0 {
		return Message{}, b.changed
	}
	message := b.unread[i]
	b.unread = slices.Delete(b.unread, i, i+1)
	return message, nil
}

// Messages returns everything received so far, read or not, oldest first.
func (s *Server) Messages() []Message {
	s.inbox.mu.Lock()
	defer s.inbox.mu.Unlock()
	return slices.Clone(s.inbox.all)
}

// Next returns the oldest unread message, waiting for one if need be.
func (s *Server) Next(t testing.TB) Message {
	t.Helper()
	return s.NextMatching(t, func(Message) bool { return true })
}

// NextTo is [Server.Next] for one recipient.
func (s *Server) NextTo(t testing.TB, email string) Message {
	t.Helper()
	return s.NextMatching(t, func(m Message) bool { return strings.EqualFold(m.To, email) })
}

// NextMatching is [Server.Next] for the messages that match; others stay unread.
func (s *Server) NextMatching(t testing.TB, matches func(Message) bool) Message {
	t.Helper()
	timeout := time.After(patience)
	for {
		message, changed := s.inbox.take(matches)
		if changed == nil {
			return message
		}
		select {
		case <-changed:
		case <-timeout:
			t.Fatalf("mailtest: no such message came in %v; %d came in all", patience, len(s.Messages()))
		}
	}
}
