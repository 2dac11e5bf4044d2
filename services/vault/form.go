package vault

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// Fields is an account as someone types it. What is empty or nil takes its
// default, except as noted.
type Fields struct {
	Type, Service, Name, Algorithm string
	// Secret, if empty, is generated for a new account and kept in an edit.
	Secret         string
	Digits, Period *int64
	// Counter, if nil, is kept in an edit.
	Counter *int64
	// Icon is a stored icon's file name. Any other text means none.
	Icon string
}

// Form is a new account: a URI or, without one, fields.
type Form struct {
	Fields
	URI string
	// CustomOTP is "steamtotp" to read the URI as Steam's, or "".
	CustomOTP string
	// Group is nil to follow the caller's defaultGroup preference, and 0 for none.
	Group *events.GroupID
}

// Draft is an account that has been read and checked, but not stored.
type Draft struct {
	OTP otp.Account
	URI string
	// Icon is a file name, or "".
	Icon string

	imageLink string
}

func (f Form) read() (Draft, refusal.Fields) {
	if f.URI != "" {
		return readURI(f.URI, f.CustomOTP)
	}
	account, problems := f.over(otp.Account{Secret: otp.NewSecret()})
	return Draft{OTP: account, Icon: f.Icon}, problems
}

func readURI(text, customOTP string) (_ Draft, problems refusal.Fields) {
	uri, err := otp.ParseURI(text)
	switch {
	case customOTP == "":
	case !strings.EqualFold(customOTP, string(otp.Steam)):
		problems.Add("custom_otp", "The custom_otp can only be steamtotp.")
	case err == nil:
		uri.Account.Type = otp.Steam
		uri.Account, err = uri.Account.Normalize()
	}
	if err != nil {
		problems.Add("uri", "This is not a usable otpauth URI: the "+err.Error()+".")
	}
	return Draft{OTP: uri.Account, URI: text, imageLink: uri.Image}, problems
}

// over lays the fields over the account that they replace.
func (f Fields) over(old otp.Account) (_ otp.Account, problems refusal.Fields) {
	// Normalize would take a 0 for "the default", and ignore what the type does not use.
	number := func(field string, value *int64, fallback, least, most int64) int64 {
		if value != nil && *value >= least && *value <= most {
			return *value
		} else if value != nil {
			problems.Add(field, fmt.Sprintf("The %s must be a whole number from %d to %d.", field, least, most))
		}
		return fallback
	}
	account, err := otp.Account{
		Type: otp.Type(f.Type), Service: f.Service, Name: f.Name,
		Secret: cmp.Or(f.Secret, old.Secret), Algorithm: otp.Algorithm(f.Algorithm),
		Digits:  int(number("digits", f.Digits, otp.DefaultDigits, otp.MinDigits, otp.MaxDigits)),
		Period:  int(number("period", f.Period, otp.DefaultPeriod, 1, otp.MaxPeriod)),
		Counter: number("counter", f.Counter, old.Counter, 0, otp.MaxCounter),
	}.Normalize()
	faults, _ := errors.AsType[otp.FieldErrors](err)
	for _, fault := range faults {
		problems.Add(fault.Field, "The "+fault.Error()+".")
	}
	// What came with a URI or an import survives an edit that leaves it alone.
	if old.Type == otp.Steam && old.Service != "" && otp.CleanName(f.Service) == old.Service {
		account.Service = old.Service
	}
	checkLabel(&problems, "service", account.Service, old.Service)
	checkLabel(&problems, "account", account.Name, old.Name)
	return account, problems
}

func checkLabel(problems *refusal.Fields, field, label, old string) {
	if label != old && strings.Contains(label, ":") {
		problems.Add(field, "The "+field+" cannot contain a colon, which other apps take for the end of the service's name.")
	}
}

// Preview reads a URI, and finds it an icon. It saves no account.
func (s *Service) Preview(ctx context.Context, caller state.Caller, uri, customOTP string) (Draft, error) {
	if err := s.state.Check(ctx, caller, state.Moment.RequireUser); err != nil {
		return Draft{}, err
	}
	draft, problems := readURI(uri, customOTP)
	if problems != nil {
		return Draft{}, problems
	}
	draft.Icon = s.icons.Suggest(ctx, caller, draft.OTP.Service, draft.imageLink)
	return draft, nil
}
