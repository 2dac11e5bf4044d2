package durable

import (
	"context"
	"errors"
	"time"

	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/pace"
)

// A lease is timed by each node's own monotonic clock, so clocks need not agree.
// Its holder stops after leaseKept without a renewal; others wait for leaseLost.
const (
	leaseRenewal = 2 * time.Second
	leaseKept    = 7 * time.Second
	leaseLost    = 10 * time.Second
	leasePoll    = 500 * time.Millisecond
)

var errLeaseLost = errors.New("another node has taken the consumer over")

// acquire returns once this node is the one that serves the consumer.
func (s *Subscription) acquire(ctx context.Context) error {
	var beat uint64
	for silentSince := time.Now(); ; {
		entry, err := s.all.cursors.Get(ctx, s.consumer.Name)
		if err != nil {
			return err
		}
		stored := entry.Value
		if stored.Beat != beat {
			beat, silentSince = stored.Beat, time.Now()
		}
		if s.all.alone || stored.Holder == "" || stored.Holder == s.holder || time.Since(silentSince) > leaseLost {
			if err := s.claim(ctx, entry); !errors.Is(err, ephemeral.ErrChanged) {
				return err
			}
		}
		s.publishProgress(stored)
		if err := pace.Rest(ctx, leasePoll); err != nil {
			return err
		}
	}
}

func (s *Subscription) claim(ctx context.Context, entry ephemeral.Entry[cursor]) error {
	place := entry.Value
	if place.Holder == s.holder {
		place = s.current() // it may hold a delivery that could not be saved
	}
	place, err := s.all.resume(ctx, place, s.consumer.From)
	if err != nil {
		return err
	}
	place.Holder, place.Beat = s.holder, entry.Value.Beat+1
	s.move(func(c *cursor) { *c = place })
	s.renewed = time.Now()
	return s.all.cursors.Replace(ctx, entry, place)
}

// keep renews the lease until ctx ends, and returns early if it cannot. This
// also saves the way made past unwanted events.
func (s *Subscription) keep(ctx context.Context) error {
	saved := s.current()
	for pace.Rest(ctx, leaseRenewal) == nil {
		place := s.current()
		if s.all.alone && place.Next == saved.Next {
			continue
		}
		began := time.Now()
		if s.all.alone {
			s.renewed = began // nobody else can take it
		}
		limited, cancel := context.WithDeadline(ctx, s.renewed.Add(leaseKept))
		err := s.save(limited, s.holder)
		cancel()
		switch {
		case err == nil:
			saved, s.renewed = place, began
		case errors.Is(err, errLeaseLost), !s.all.alone && time.Since(s.renewed) > leaseKept-leaseRenewal:
			return err
		}
	}
	return nil
}

// save stores the cursor, with the lease going to holder, unless this node has
// lost it.
func (s *Subscription) save(ctx context.Context, holder string) error {
	return s.all.cursors.Update(ctx, s.consumer.Name, func(entry ephemeral.Entry[cursor]) (cursor, error) {
		if entry.Value.Holder != s.holder {
			return cursor{}, errLeaseLost
		}
		place := s.current()
		place.Holder, place.Beat = holder, entry.Value.Beat+1
		return place, nil
	})
}
