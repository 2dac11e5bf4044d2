// Package importer reads the exports of authenticator apps. A format is
// recognised by its shape, never by a file name or version number, and each
// entry stands alone: a broken one is listed and the others survive.
//
// The package saves nothing and fetches nothing. Its errors and problems never
// quote the file.
package importer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/platform/qr"
	"github.com/twofold/twofold/platform/textfile"
)

// Result is what a file holds.
type Result struct {
	// Format names the app, such as "Aegis", for people to read.
	Format string
	// Entries keeps the file's order and its repeats. There is at least one.
	Entries []Entry
	// Skipped counts items with no OTP and stray lines, but not blank lines or comments.
	Skipped int
	// Notices are sentences about the file as a whole that its owner should see.
	Notices []string
}

// Entry is an account or, if it has a Problem, something that cannot be imported.
type Entry struct {
	// Account is normalized by [otp.Account.NormalizeImported]. Of a broken entry,
	// only Service and Name are set, as far as they could be read.
	Account otp.Account
	// Problem says why the entry cannot be imported.
	Problem string
	// Group is the first group, folder or tag, or "".
	Group string
	// Icon is as the file has it, so its content is still to be judged. Entries may share one slice.
	Icon []byte
	// URI is the otpauth URI as written, where the entry came from one. It holds the secret.
	URI string
	// Image is that URI's image parameter.
	Image string
}

// Broken reports whether the entry cannot be imported.
func (e Entry) Broken() bool { return e.Problem != "" }

// Read reads an export: text in any encoding that [textfile.Decode] takes, or an
// image of QR codes. The password, used exactly as given, opens an encrypted file
// and is otherwise ignored. The error is a [Refusal] or ctx's.
func Read(ctx context.Context, raw []byte, password string) (Result, error) {
	if len(raw) > MaxBytes {
		return Result{}, ErrTooLarge
	}
	r := &reading{password: password}
	if err := r.readFile(ctx, raw); err != nil {
		return Result{}, err
	}
	if len(r.Entries) == 0 {
		if r.Format == "" {
			return Result{}, ErrUnknownFormat
		}
		return Result{}, fmt.Errorf("%w: this %s export holds no 2FA account", ErrUnknownFormat, r.Format)
	}
	return r.Result, nil
}

func (r *reading) readFile(ctx context.Context, raw []byte) error {
	switch {
	case qr.IsImage(raw):
		return r.readImage(ctx, raw)
	case bytes.HasPrefix(raw, []byte("PK\x03\x04")):
		return fmt.Errorf("%w: this is a ZIP archive; unpack it and import the file inside", ErrUnknownFormat)
	case isEncryptedStratum(raw):
		return cannotDecrypt(formatStratum)
	}
	text, err := textfile.Decode(raw)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrUnknownFormat, err)
	}
	if strings.TrimSpace(text) == "" {
		return fmt.Errorf("%w: the file is empty", ErrUnknownFormat)
	}
	if page := textfile.GuessedCodePage(raw); page != "" {
		r.notice("The file is not UTF-8 and was read as " + page + ". If names look wrong, save it as UTF-8.")
	}
	if document, ok := findJSON(text); ok {
		return r.readJSON(ctx, document)
	}
	if table, ok := findBitwardenTable(text); ok {
		return r.readBitwardenCSV(table)
	}
	return r.readList(text)
}

func (r *reading) readImage(ctx context.Context, raw []byte) error {
	texts, err := qr.DecodeAll(ctx, raw)
	switch {
	case errors.Is(err, qr.ErrTooLarge):
		return ErrImageTooLarge
	case errors.Is(err, qr.ErrNotFound), errors.Is(err, qr.ErrNotImage):
		return fmt.Errorf("%w: %w", ErrUnknownFormat, err)
	case err != nil:
		return err
	}
	return r.readList(strings.Join(texts, "\n"))
}
