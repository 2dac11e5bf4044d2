// Package imports_test checks the previewing and saving of imports over HTTP.
package imports_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/otp"
)

const (
	accounts = "/api/v1/twofaccounts"
	preview  = accounts + "/migration"
	save     = accounts + "/import"
	secret   = "JBSWY3DPEHPK3PXP"
)

type fields = apiclient.Fields

// start returns a server with its one user, Ada.
func start(t *testing.T, options ...twofoldtest.Option) (*twofoldtest.Server, *apiclient.Person) {
	t.Helper()
	t.Parallel()
	server := twofoldtest.Start(t, options...)
	return server, server.Register("Ada")
}

func uri(label string) string { return "otpauth://totp/" + label + "?secret=" + secret }

func lines(uris ...string) fields { return fields{"payload": strings.Join(uris, "\n")} }

// numbered is a list of so many different accounts.
func numbered(count int) fields {
	uris := make([]string, count)
	for i := range uris {
		uris[i] = uri(fmt.Sprintf("Forge:user%d", i))
	}
	return lines(uris...)
}

// aegisEntry is an entry of a made-up Aegis export.
type aegisEntry struct {
	kind, name, group string
	icon              []byte
}

func aegis(entries ...aegisEntry) fields {
	var list, groups []fields
	for _, e := range entries {
		entry := fields{"type": cmp.Or(e.kind, "totp"), "issuer": "Forge", "name": e.name, "icon": e.icon, "info": fields{"secret": secret}}
		if e.group != "" {
			entry["groups"], groups = []string{e.group}, append(groups, fields{"uuid": e.group, "name": e.group})
		}
		list = append(list, entry)
	}
	encoded, _ := json.Marshal(fields{"version": 1, "db": fields{"entries": list, "groups": groups}}) // texts always encode
	return fields{"payload": string(encoded)}
}

func svg(id string) []byte {
	return []byte(`<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script><g id="` + id + `"/></svg>`)
}

// accountsIn reads a list of accounts, leaving out a preview's broken entries.
func accountsIn(t *testing.T, reply apiclient.Reply) (list []otp.Account) {
	t.Helper()
	if err := json.Unmarshal([]byte(reply.Want(http.StatusOK).At("#(id!=-2)#").Raw), &list); err != nil {
		t.Fatal(err)
	}
	return list
}

func fixture(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}
