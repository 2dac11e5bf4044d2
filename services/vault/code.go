package vault

import (
	"context"
	"errors"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
	"github.com/twofold/twofold/services/writer"
)

// Why a stored account gives no code. The first is worded as 2FAuth's clients expect.
var (
	ErrBadSecret     = refusal.New(refusal.Rejected, "not a valid base32 encoded secret")
	ErrBadParameters = refusal.New(refusal.Rejected, "This account's parameters give no code. Its owner must edit it.")
)

// Code is a one-time password.
type Code struct {
	Type     otp.Type
	Password string
	// Next, At and Period are for every type but HOTP.
	Next   string
	At     time.Time
	Period int
	// Counter is for HOTP: the one that the following code will use.
	Counter int64
}

func codeOf(account otp.Account, at time.Time) (code Code, err error) {
	code.Type = account.Type
	if account.Type == otp.HOTP {
		code.Counter = account.Counter + 1
		code.Password, err = account.Code(at)
	} else {
		code.At, code.Period = at, account.Period
		code.Password, code.Next, err = account.Codes(at)
	}
	return code, err
}

// whyBroken explains an account that gives no code. [ErrBadParameters] comes
// with [otp.FieldErrors].
func whyBroken(account otp.Account, now time.Time) error {
	if _, err := account.Key(); err != nil {
		return ErrBadSecret
	}
	_, err := account.Code(now)
	return ErrBadParameters.Because(err)
}

// RevealCode lets an account's owner or a recipient have one code. For HOTP it
// uses up the counter in the same commit.
type RevealCode struct{ Account events.AccountID }

// Permit is the right to one code, which is worked out outside the writer's loop.
type Permit struct {
	account *vaultview.Account
	at      time.Time
}

// Decide implements [writer.Request].
func (c RevealCode) Decide(m state.Moment) (Permit, []events.Event, error) {
	entry, err := m.VisibleAccount(c.Account)
	switch {
	case errors.Is(err, state.ErrNoAccess) && !m.Terms().Sharing:
		return Permit{}, nil, state.ErrSharingOff
	case err != nil:
		return Permit{}, nil, err
	case entry.Broken:
		return Permit{}, nil, whyBroken(entry.OTP, m.Now)
	}
	var decided []events.Event
	if entry.OTP.Type == otp.HOTP {
		decided = append(decided, events.CounterAdvanced{Account: c.Account, Sealed: events.Seal(entry.OTP.Counter + 1)})
	}
	return Permit{entry.Account, m.Now}, append(decided, events.CodeRevealed{Accounts: []events.AccountID{c.Account}}), nil
}

// Code runs [RevealCode].
func (s *Service) Code(ctx context.Context, caller state.Caller, id events.AccountID) (Code, error) {
	permit, err := writer.Answer(ctx, s.writer, caller, RevealCode{id})
	if err != nil {
		return Code{}, err
	}
	return codeOf(permit.account.OTP, permit.at)
}

// TryCode gives the code of an account that is not stored, and records nothing.
func (s *Service) TryCode(ctx context.Context, caller state.Caller, form Form) (Code, error) {
	now, err := state.Query(ctx, s.state, caller, func(m state.Moment) (time.Time, error) { return m.Now, m.RequireUser() })
	if err != nil {
		return Code{}, err
	}
	draft, problems := form.read()
	if problems != nil {
		return Code{}, problems
	}
	return codeOf(draft.OTP, now)
}
