package imports

import (
	"context"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// perCommit is few enough accounts for other commands to get their turn.
const perCommit = 250

// Report is what saving a file did.
type Report struct {
	Imported int
	// Duplicates were owned already, or repeated within the file.
	Duplicates int
	// Failed lists the broken entries, in order.
	Failed  []Item
	Notices []string
}

// Save adds a file's accounts to the caller's vault, in order and in several
// commits. Each commit leaves out what the caller owns by then, so after an error
// the same file can be saved again, even while the first attempt is under way.
func (s *Service) Save(ctx context.Context, caller state.Caller, file File) (Report, error) {
	release, err := s.awaitTurn(ctx, caller.Actor)
	if err != nil {
		return Report{}, err
	}
	defer release()
	preview, err := s.Preview(ctx, caller, file)
	if err == nil {
		err = s.addIcons(ctx, caller, &preview, Fresh)
	}
	if err != nil {
		return Report{}, err
	}
	report, fresh := sortOut(preview)
	for some := range slices.Chunk(fresh, perCommit) {
		for _, batch := range state.Batches(caller, some) {
			added, err := writer.Answer(ctx, s.writer, caller, AddMissing{batch})
			if err != nil {
				return report, err
			}
			report.Imported += len(added)
			report.Duplicates += len(batch) - len(added)
		}
	}
	return report, nil
}

// awaitTurn saves one user's imports one at a time. It only spares the making of
// keys and icons that would go unused: [AddMissing] is what keeps out duplicates.
func (s *Service) awaitTurn(ctx context.Context, user events.Actor) (release func(), err error) {
	s.mu.Lock()
	if s.turns[user] == nil {
		s.turns[user] = make(chan struct{}, 1)
	}
	turn := s.turns[user]
	s.mu.Unlock()
	select {
	case turn <- struct{}{}:
		return func() { <-turn }, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func sortOut(preview Preview) (report Report, fresh []state.NewAccount) {
	report.Notices = preview.Notices
	for _, item := range preview.Items {
		switch item.Status {
		case Fresh:
			fresh = append(fresh, state.NewAccount{OTP: item.Account, URI: item.entry.URI, Icon: item.Icon, GroupName: item.Group})
		case Owned, Repeated:
			report.Duplicates++
		case Broken:
			report.Failed = append(report.Failed, item)
		}
	}
	return report, fresh
}
