package web

import (
	"encoding/base64"
	"strings"
	"time"
)

// tone is how a notice reads.
type tone string

const (
	info    tone = "info"
	success tone = "success"
	warning tone = "warning"
	danger  tone = "danger"
)

// notice is a message that stands out from the page.
type notice struct {
	Tone tone
	Text string
}

// Icon names the drawing that says the tone without colour.
func (n notice) Icon() string {
	switch n.Tone {
	case success:
		return "check"
	case warning, danger:
		return "alert"
	default:
		return "info"
	}
}

const (
	flashCookie = "twofold_flash"
	// maxFlashBytes keeps the cookie within what browsers store.
	maxFlashBytes = 2000
)

// flash has the next page show a notice. The cookie is sealed, because it may
// name someone, and so that nobody else can put words on a page.
func (v *visit) flash(n notice) {
	text := strings.ToValidUTF8(n.Text[:min(len(n.Text), maxFlashBytes)], "")
	sealed := v.site.flashKey.Seal([]byte(string(n.Tone)+" "+text), nil)
	v.site.gate.SetCookie(v.w, flashCookie, base64.RawURLEncoding.EncodeToString(sealed), time.Minute)
}

func (v *visit) takeFlash() notice {
	cookie, err := v.Cookie(flashCookie)
	if err != nil {
		return notice{}
	}
	v.site.gate.SetCookie(v.w, flashCookie, "", -time.Second)
	sealed, _ := base64.RawURLEncoding.DecodeString(cookie.Value) // what does not decode does not open
	opened, err := v.site.flashKey.Open(sealed, nil)
	if err != nil {
		return notice{}
	}
	kind, text, _ := strings.Cut(string(opened), " ")
	return notice{tone(kind), text}
}
