package audit

import (
	"context"
	"fmt"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
)

// Part is a run of a sentence: plain text, or the name of a user or an account.
type Part struct {
	Text    string           `json:"text"`
	User    events.UserID    `json:"user,omitempty"`
	Account events.AccountID `json:"account,omitempty"`
}

var otherActors = map[events.Actor]string{
	events.Operator:  "The operator",
	events.System:    "Twofold",
	events.SSO:       "The identity provider",
	events.Anonymous: "Someone",
}

// Name returns what an administrator or auditor should read for some users and
// accounts. An account whose label they may not see is "Account #42".
func (s *Service) Name(ctx context.Context, caller state.Caller, subjects ...events.Subject) (map[events.Subject]Part, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) (map[events.Subject]Part, error) {
		if err := m.RequireAuditor(); err != nil {
			return nil, err
		}
		n, parts := s.namer(m), map[events.Subject]Part{}
		for _, subject := range subjects {
			account := events.AccountID(subject.ID)
			if subject.Kind == events.UserSubject {
				parts[subject] = n.user(events.UserID(subject.ID))
			} else if label, visible := m.AccountLabel(m.Me.ID, account); visible {
				parts[subject] = Part{Text: label, Account: account}
			} else {
				parts[subject] = Part{Text: fmt.Sprintf("Account #%d", account), Account: account}
			}
		}
		return parts, nil
	})
}

// namer names users and accounts for one reader.
type namer struct {
	state.Moment
	history *history.Index
	auditor bool
	// guarded names nobody but the reader.
	guarded bool
}

func (s *Service) namer(m state.Moment) namer {
	return namer{Moment: m, history: s.history, auditor: m.RequireAuditor() == nil}
}

func (n namer) actor(actor events.Actor) Part {
	id, isUser := actor.User()
	if !isUser {
		return Part{Text: otherActors[actor]}
	}
	return n.user(id)
}

func (n namer) user(id events.UserID) Part {
	if user, exists := n.Users.Get(id); exists && (!n.guarded || id == n.Me.ID) {
		return Part{Text: user.Name, User: id}
	}
	return Part{Text: nameless(id), User: id}
}

func nameless(id events.UserID) string { return fmt.Sprintf("user #%d", id) }

// account gives the label only to those who may see it now. Others read whose
// it was before a position; the speaker's is "their account".
func (n namer) account(id events.AccountID, position eventlog.Position, speaker events.UserID) Part {
	if label, visible := n.AccountLabel(n.Me.ID, id); visible {
		return Part{Text: label, Account: id}
	}
	text := fmt.Sprintf("account #%d", id)
	switch owner := n.history.OwnerBefore(id, position); {
	case owner == 0 || n.guarded:
	case owner == speaker:
		text = "their " + text
	default:
		text = n.user(owner).Text + "'s " + text
	}
	return Part{Text: text, Account: id}
}
