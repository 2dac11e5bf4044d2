package importer

import (
	"cmp"
	"strings"
)

const formatList = "otpauth list"

// readList reads otpauth and Google Authenticator URIs from lines of text.
func (r *reading) readList(text string) error {
	if !hasURI(text) {
		return nil
	}
	var google googleExports
	for line := range strings.Lines(text) {
		if strings.Trim(line, " \t\n,;") == "" || isComment(line) {
			continue
		}
		if err := r.readLine(line, &google); err != nil {
			return err
		}
	}
	if len(r.Entries) > 0 && len(r.Entries) == google.unreadable {
		return ErrBadGoogleData
	}
	return r.addMissingParts(&google)
}

func (r *reading) readLine(line string, google *googleExports) error {
	stray := true
	for uri := range urisIn(line) {
		stray = false
		if err := r.readListedURI(uri, google); err != nil {
			return err
		}
	}
	if stray {
		return r.skip()
	}
	return nil
}

func (r *reading) readListedURI(text string, google *googleExports) error {
	if _, ok := cutScheme(text, googleScheme); ok {
		r.Format = formatGoogle
		return r.readGoogle(text, google)
	}
	r.Format = cmp.Or(r.Format, formatList)
	if _, ok := cutScheme(text, steamScheme); ok {
		return r.add(*keyEntry(text, "", ""))
	}
	entry, uri := uriEntry(text)
	if applyEnteDisplay(&entry, uri) {
		r.Format = formatEnte
	}
	if hasTrailingWords(uri.Param("secret")) {
		entry.Problem = "text follows the secret; put it on a line of its own"
	}
	return r.add(entry)
}

// hasTrailingWords tells a note after a whole secret from a secret written in
// groups. The note's letters would pass for base32 and give wrong codes.
func hasTrailingWords(secret string) bool {
	const wholeSecret = 16
	groups := strings.Fields(secret)
	return len(groups) > 1 && len(groups[0]) >= wholeSecret && len(groups[1]) != len(groups[0]) && strings.Trim(groups[1], "=") != ""
}
