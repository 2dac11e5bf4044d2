package imports

import (
	"cmp"
	"context"
	"slices"

	"github.com/twofold/twofold/platform/importer"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/state"
)

// Status is what saving would do with an entry.
type Status int

const (
	// Fresh entries would be imported.
	Fresh Status = iota
	// Owned entries equal an account that the caller owns.
	Owned
	// Repeated entries equal an earlier one in the file.
	Repeated
	// Broken entries cannot be imported.
	Broken
)

// Item is one entry of a file, judged.
type Item struct {
	Status Status
	// Account has only its names, as far as they could be read, if it is Broken.
	Account otp.Account
	// Problem says why it is Broken.
	Problem string
	// Group is the name of the group that it would join, or "".
	Group string
	// Icon is the file name of an icon stored for it, or "".
	Icon string

	entry *importer.Entry
}

// Label names the item as "Service (account)", as far as it has names.
func (i Item) Label() string {
	if service, name := i.Account.Service, i.Account.Name; service != "" && name != "" && service != name {
		return service + " (" + name + ")"
	}
	return cmp.Or(i.Account.Service, i.Account.Name, otp.Unnamed)
}

// Preview is what saving a file would do.
type Preview struct {
	// Items has one item for each entry, in the same place.
	Items []Item
	// Notices are sentences about the file as a whole, for its owner.
	Notices []string
}

func (p *Preview) notice(sentence string) {
	if !slices.Contains(p.Notices, sentence) {
		p.Notices = append(p.Notices, sentence)
	}
}

// Preview judges a file's entries against the caller's vault, and records nothing.
func (s *Service) Preview(ctx context.Context, caller state.Caller, file File) (Preview, error) {
	preview := Preview{Items: make([]Item, len(file.Entries)), Notices: slices.Clone(file.Notices)}
	candidates := make([]otp.Account, len(file.Entries))
	for i := range file.Entries {
		item := itemOf(&file.Entries[i])
		if item.Status != Broken && item.Group != item.entry.Group {
			preview.notice(noticeGroupsRenamed)
		}
		preview.Items[i], candidates[i] = item, item.Account
	}
	have, err := state.Query(ctx, s.state, caller, func(m state.Moment) (map[identity]bool, error) {
		return owned(m, candidates), m.RequireUser()
	})
	if err != nil {
		return Preview{}, err
	}
	seen := map[identity]bool{}
	for i, item := range preview.Items {
		switch id := identify(item.Account); {
		case item.Status == Broken:
		case have[id]:
			preview.Items[i].Status = Owned
		case seen[id]:
			preview.Items[i].Status = Repeated
		default:
			seen[id] = true
		}
	}
	return preview, nil
}

// itemOf checks an entry again, because a page may have carried it through a form.
func itemOf(entry *importer.Entry) Item {
	account, err := entry.Account.NormalizeImported()
	if !entry.Broken() && err == nil {
		return Item{Account: account, Group: fitGroup(entry.Group), entry: entry}
	}
	item := Item{Status: Broken, Account: otp.Account{Service: entry.Account.Service, Name: entry.Account.Name}, Problem: entry.Problem}
	if !entry.Broken() {
		item.Problem = err.Error()
	}
	return item
}

// PreviewWithIcons also stores each item's icon, for clients that go on to create
// the accounts one by one. Icons that no account takes up expire.
func (s *Service) PreviewWithIcons(ctx context.Context, caller state.Caller, file File) (Preview, error) {
	preview, err := s.Preview(ctx, caller, file)
	if err == nil {
		err = s.addIcons(ctx, caller, &preview, Fresh, Owned, Repeated)
	}
	return preview, err
}
