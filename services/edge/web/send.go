package web

import (
	"net/http"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
)

// contentSecurityPolicy allows nothing inline, and nothing from elsewhere.
const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; " +
	"connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

var compressors = sync.Pool{New: func() any {
	compressor, _ := gzip.NewWriterLevel(nil, 3) // the level is valid
	return compressor
}}

// send writes a page. A client that has gone is nobody's fault, so it reports
// no error.
func (v *visit) send(status int, body []byte) {
	header := v.w.Header()
	header.Set("Content-Type", "text/html; charset=utf-8")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("X-Frame-Options", "DENY")
	header.Set("Cross-Origin-Opener-Policy", "same-origin")
	header.Set("Permissions-Policy", "camera=(self), microphone=(), geolocation=()")
	if v.site.address.ContentSecurityPolicy {
		header.Set("Content-Security-Policy", contentSecurityPolicy)
	}
	if !acceptsGzip(v.Request.Request) || v.steeredFromElsewhere() {
		v.w.WriteHeader(status)
		_, _ = v.w.Write(body)
		return
	}
	header.Set("Content-Encoding", "gzip")
	v.w.WriteHeader(status)
	compressor := compressors.Get().(*gzip.Writer)
	defer compressors.Put(compressor)
	compressor.Reset(v.w)
	_, _ = compressor.Write(body)
	_ = compressor.Close()
}

// steeredFromElsewhere reports whether another site chose text that the page may
// repeat. The compressed length would tell it whether that text is on the page.
func (v *visit) steeredFromElsewhere() bool {
	from := v.Header.Get("Sec-Fetch-Site")
	return v.URL.RawQuery != "" && from != "same-origin" && from != "none"
}

func acceptsGzip(r *http.Request) bool {
	for offer := range strings.SplitSeq(r.Header.Get("Accept-Encoding"), ",") {
		if coding, weight, weighted := strings.Cut(strings.ReplaceAll(offer, " ", ""), ";q="); coding == "gzip" {
			return !weighted || strings.Trim(weight, "0.") != ""
		}
	}
	return false
}
