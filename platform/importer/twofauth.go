package importer

import (
	"net/url"
	"regexp"
	"strings"

	"github.com/twofold/twofold/platform/otp"
)

// twoFAuthItem has either a URI or the other fields.
type twoFAuthItem struct {
	URI string

	Type                    otp.Type `json:"otp_type"`
	Service, Account        loose
	Secret                  string
	Algorithm               otp.Algorithm
	Digits, Period, Counter number
	Icon                    loose `json:"icon_file"`
	LegacyURI               loose `json:"legacy_uri"`
}

func (r *reading) read2FAuth(file object) error {
	r.Format = "2FAuth or Twofold"
	return addItems(r, file["data"], func(item twoFAuthItem) *Entry {
		if item.URI != "" {
			entry, _ := uriEntry(escapedAgain(item.URI))
			return &entry
		}
		entry := &Entry{
			Account: otp.Account{
				Type: item.Type, Service: string(item.Service), Name: string(item.Account), Secret: item.Secret,
				Algorithm: item.Algorithm, Digits: item.Digits.int(), Period: item.Period.int(), Counter: int64(item.Counter),
			},
			Icon: fromBase64(string(item.Icon)),
		}
		if len(item.LegacyURI) <= otp.MaxURILength {
			entry.URI = string(item.LegacyURI)
		}
		return entry
	})
}

var (
	// decodedURI is a URI that 2FAuth generated and then percent-decoded. Its
	// sorted keys tell where a label or issuer that holds "?" or "&" ends.
	decodedURI = regexp.MustCompile(`(?s)^(otpauth://[th]otp/)(.*?)\?((?:algorithm=\w+&)?(?:counter=\d+&)?(?:digits=\d+&)?)` +
		`(?:issuer=(.*?)&)?((?:period=\d+&)?secret=[A-Za-z0-9=]+)$`)
	// escapedText is what no decoding has touched: escapes, and nothing that would need one.
	escapedText = regexp.MustCompile(`^([\w.~:@-]|%[0-9A-F]{2})*$`)
)

// escapedAgain undoes 2FAuth's decoding, which leaves "&", "+" and "%" raw in
// names. Any other URI, Twofold's own included, is returned as it is.
func escapedAgain(uri string) string {
	if len(uri) > otp.MaxURILength {
		return uri
	}
	match := decodedURI.FindStringSubmatch(uri)
	if match == nil {
		return uri
	}
	start, label, before, issuer, after := match[1], match[2], match[3], match[4], match[5]
	if escapedText.MatchString(label+issuer) || issuer != "" && !strings.HasPrefix(label, issuer+":") {
		return uri
	}
	if issuer != "" {
		before += "issuer=" + url.QueryEscape(issuer) + "&"
	}
	return start + url.PathEscape(label) + "?" + before + after
}
