package importer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/twofold/twofold/platform/otp"
)

// reading collects one file's entries and holds them to the limits.
type reading struct {
	Result

	password  string
	iconBytes int
}

// add normalizes and appends an entry, whose reader has only copied its fields.
func (r *reading) add(e Entry) error {
	if len(r.Entries) == MaxEntries {
		return ErrTooManyEntries
	}
	account, err := e.Account.NormalizeImported()
	switch kind := strings.ToLower(string(e.Account.Type)); {
	case kind == "motp":
		e.Problem = "mOTP accounts are not supported"
	case kind == "yandex", kind == "yaotp":
		e.Problem = "Yandex accounts are not supported"
	case err != nil && !e.Broken():
		e.Problem = err.Error()
	}
	if e.Broken() {
		e = Entry{Problem: e.Problem, Account: otp.Account{Service: label(e.Account.Service), Name: label(e.Account.Name)}}
	} else {
		e.Account, e.Group, e.Icon = account, label(e.Group), r.admitIcon(e.Icon)
	}
	r.Entries = append(r.Entries, e)
	return nil
}

func (r *reading) skip() error {
	if r.Skipped++; r.Skipped > maxSkipped {
		return fmt.Errorf("%w and 200,000 other items", ErrTooManyEntries)
	}
	return nil
}

func (r *reading) notice(sentence string) {
	if !slices.Contains(r.Notices, sentence) {
		r.Notices = append(r.Notices, sentence)
	}
}

// admitIcon counts every use of an icon, because whoever saves the entries stores a copy for each.
func (r *reading) admitIcon(icon []byte) []byte {
	if len(icon) > MaxIconBytes || r.iconBytes+len(icon) > MaxBytes {
		r.notice("Some icons were left behind: the limit is 2 MiB for one and 32 MiB for all.")
		return nil
	}
	r.iconBytes += len(icon)
	return icon
}

// label cleans and shortens a name that no validation will see.
func label(name string) string { return otp.ShortName(name, otp.MaxNameLength) }
