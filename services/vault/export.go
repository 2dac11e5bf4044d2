package vault

import (
	"context"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/platform/picture"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Export is accounts with all that is needed to set them up elsewhere.
type Export struct {
	At       time.Time
	Accounts []Exported
}

// Exported is one account of an export.
type Exported struct {
	OTP otp.Account
	// URI is the one that the account began as. OTP.URI() describes it as it is now.
	URI string
	// Icon is a file name, or "".
	Icon    string
	Picture picture.Picture
}

// ExportAccounts gives the caller accounts that they own, all or none, by ID.
// Unknown IDs are skipped.
type ExportAccounts struct{ Accounts []events.AccountID }

// Decide implements [writer.Request].
func (c ExportAccounts) Decide(m state.Moment) (Export, []events.Event, error) {
	export := Export{At: m.Now}
	entries, err := pick(slices.Sorted(slices.Values(c.Accounts)), m.OwnedAccount)
	if len(entries) == 0 {
		return export, nil, err
	}
	for _, entry := range entries {
		icon, _ := m.Icons.Get(entry.Icon)
		export.Accounts = append(export.Accounts, Exported{OTP: entry.OTP, URI: entry.URI, Icon: icon.Name})
	}
	return export, []events.Event{events.SecretExported{Accounts: idsOf(entries)}}, nil
}

// ExportURIs runs [ExportAccounts], and answers with an otpauth URI for each.
func (s *Service) ExportURIs(ctx context.Context, caller state.Caller, ids []events.AccountID) (at time.Time, uris []string, err error) {
	export, err := writer.Answer(ctx, s.writer, caller, ExportAccounts{ids})
	for _, account := range export.Accounts {
		uris = append(uris, account.OTP.URI())
	}
	return export.At, uris, err
}

// Export runs [ExportAccounts], and adds the pictures of their icons.
func (s *Service) Export(ctx context.Context, caller state.Caller, ids []events.AccountID) (Export, error) {
	export, err := writer.Answer(ctx, s.writer, caller, ExportAccounts{ids})
	if err != nil {
		return Export{}, err
	}
	for i := range export.Accounts {
		if err := s.addPicture(ctx, &export.Accounts[i]); err != nil {
			return Export{}, err
		}
	}
	return export, nil
}

func (s *Service) addPicture(ctx context.Context, account *Exported) (err error) {
	if account.Icon == "" {
		return nil
	}
	if account.Picture, err = s.icons.Picture(ctx, account.Icon); refusal.KindOf(err) == refusal.NotFound {
		account.Icon = ""
		return nil
	}
	return err
}
