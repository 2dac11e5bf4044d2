// Package contract_test walks every route of the router: who may call it, what
// they can learn from it, and whether /openapi.yaml tells the truth about it.
package contract_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/qrcode"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/mail/mailtest"
)

type fields = apiclient.Fields

// The owner's account, in words that appear nowhere else.
const (
	service = "Zanzibar Bank"
	label   = "quartermaster"
	secret  = "KRUGKIDDN5SGKIDJOMQHGZLDOJSXIIJB"
	group   = "Strongroom"
)

// role is one of the callers, or a set of them.
type role int

const (
	anonymous role = 1 << iota
	member
	recipient
	auditor
	admin
	owner // calls last, so that the others meet the account before it is changed
)

var roleNames = map[role]string{anonymous: "anonymous", member: "member", recipient: "recipient", owner: "owner", auditor: "auditor", admin: "administrator"}

// stage is a server with everything switched on.
type stage struct {
	*twofoldtest.Server
	// outside stands for a webhook's receiver and for GitHub.
	outside string
	casts   int
}

func newStage(t *testing.T) *stage {
	outside := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	t.Cleanup(outside.Close)
	server := twofoldtest.Start(t, twofoldtest.Mail(mailtest.Start(t, mailtest.Options{})),
		twofoldtest.Env("NATS_LISTEN", "127.0.0.1:0"), twofoldtest.Env("WEBHOOK_ALLOW_PRIVATE", "true"), twofoldtest.Env("RELEASE_URL", outside.URL))
	founder := server.Register("Founder")
	founder.Set("enableSharing", true)
	founder.Set("enableAllUsersSharingScope", true)
	return &stage{Server: server, outside: outside.URL}
}

// cast is one person in each role, and the things that a route can name.
type cast struct {
	people map[role]*apiclient.Person
	names  map[string]string
	code   string
}

// newCast makes new people, so that no route sees what another has done.
func (s *stage) newCast(t *testing.T, routePath string) cast {
	s.casts++
	visitor, operator := s.In(t), s.Operator().In(t)
	c := cast{people: map[role]*apiclient.Person{anonymous: visitor.NewPerson("Nobody")}}
	for _, r := range []role{member, recipient, owner, auditor, admin} {
		c.people[r] = visitor.Register(fmt.Sprint(roleNames[r], s.casts))
	}
	operator.Patch(c.people[admin].Path("/promote"), fields{"is_admin": true}).Want(200)
	operator.Patch(c.people[auditor].Path("/auditor"), fields{"is_auditor": true}).Want(200)

	theirs := c.people[owner]
	c.names = map[string]string{
		"user": fmt.Sprint(theirs.ID), "recipient": fmt.Sprint(c.people[recipient].ID), "member": fmt.Sprint(c.people[member].ID),
		"filename": theirs.Upload("/api/v1/icons", "icon", qrImage(t), nil).Want(201).At("filename").String(),
		"group":    theirs.Post("/api/v1/groups", fields{"name": group}).Want(201).At("id").String(),
		"token":    theirs.Post("/oauth/personal-access-tokens", fields{"name": "spare"}).Want(200).At("accessTokenId").String(),
		"outside":  s.outside, "provider": "openid", "passkey": "AAAA", "hash": "0",
	}
	c.names["account"] = theirs.Post("/api/v1/twofaccounts", fields{
		"otp_type": "totp", "service": service, "account": label, "secret": secret, "digits": 10, "icon": c.names["filename"], "group_id": c.names["group"],
	}).Want(201).At("id").String()
	account := "/api/v1/twofaccounts/" + c.names["account"]
	theirs.Post(account+"/shares", fields{"user_id": c.names["recipient"]}).Want(201)
	c.code = c.people[recipient].Get(account + "/otp").Want(200).At("password").String()

	for variable, body := range map[string]fields{"webhook": {"url": s.outside, "types": []string{"twofold.tokens.purged"}}, "consumer": {"name": fmt.Sprint("reader", s.casts)}} {
		if strings.Contains(routePath, "/"+variable+"s") {
			c.names[variable] = c.people[admin].Post("/api/v1/"+variable+"s", body).Want(201).At("id").String()
		}
	}
	return c
}

var placeholder = regexp.MustCompile(`\{(\w+)(:[^{}"]+)?\}`)

// fill replaces each {name} with what it stands for.
func (c cast) fill(t *testing.T, template string) string {
	return placeholder.ReplaceAllStringFunc(template, func(found string) string {
		value, known := c.names[placeholder.FindStringSubmatch(found)[1]]
		if !known {
			t.Fatalf("nothing stands for %s", found)
		}
		return value
	})
}

// qrImage serves as an icon too.
func qrImage(t *testing.T) []byte {
	var encoded bytes.Buffer
	var drawn image.Image
	drawn, err := qrcode.NewQRCodeWriter().Encode("some text", gozxing.BarcodeFormat_QR_CODE, 120, 120, nil)
	if err == nil {
		err = png.Encode(&encoded, drawn)
	}
	if err != nil {
		t.Fatal(err)
	}
	return encoded.Bytes()
}
