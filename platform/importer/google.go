package importer

import (
	"fmt"
	"net/url"
	"strings"
)

const (
	formatGoogle = "Google Authenticator"
	googleScheme = "otpauth-migration://"
)

// googleExports remembers which parts of which exports a file has held.
type googleExports struct {
	batches    []googleBatch // in order of appearance
	seen       map[googleBatch]map[uint64]bool
	unreadable int
}

// googleBatch identifies one export, which the app shows as a series of QR codes.
type googleBatch struct{ id, size uint64 }

func (r *reading) readGoogle(uri string, exports *googleExports) error {
	part, err := decodeGooglePart(googlePayload(uri))
	if err != nil {
		return err
	}
	if len(part.entries) == 0 {
		exports.unreadable++
		return r.add(googleProblem("Unreadable part", ErrBadGoogleData.Error()))
	}
	exports.note(part)
	for _, entry := range part.entries {
		if err := r.add(entry); err != nil {
			return err
		}
	}
	return nil
}

// googlePayload takes "+" and a space alike: scanners escape the base64, leave it raw or decode it.
func googlePayload(uri string) []byte {
	_, data, _ := strings.Cut(uri, "=")
	data, _, _ = strings.Cut(data, "&")
	for range 2 {
		if unescaped, err := url.PathUnescape(data); err == nil {
			data = unescaped
		}
	}
	return fromBase64(strings.ReplaceAll(data, " ", "+"))
}

func (g *googleExports) note(part googlePart) {
	if g.seen == nil {
		g.seen = map[googleBatch]map[uint64]bool{}
	}
	if g.seen[part.batch] == nil {
		g.seen[part.batch] = map[uint64]bool{}
		g.batches = append(g.batches, part.batch)
	}
	g.seen[part.batch][part.index] = true
}

func (r *reading) addMissingParts(exports *googleExports) error {
	for _, batch := range exports.batches {
		for index := range batch.size {
			if exports.seen[batch][index] {
				continue
			}
			name := fmt.Sprintf("Part %d of %d", index+1, batch.size)
			problem := strings.ToLower(name) + " of this Google Authenticator export is missing; import its QR code too"
			if err := r.add(googleProblem(name, problem)); err != nil {
				return err
			}
		}
	}
	return nil
}

func googleProblem(name, problem string) Entry {
	entry := Entry{Problem: problem}
	entry.Account.Service, entry.Account.Name = formatGoogle, name
	return entry
}
