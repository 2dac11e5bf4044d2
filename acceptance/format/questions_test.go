package format_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/twofold/twofold/internal/apiclient"
)

// Who asks, beside the holders of tokens.
const (
	deesBrowser = "Dee's browser"
	stranger    = "a stranger"
)

// question is a GET whose answer no later version may change.
type question struct {
	As   string `json:"as"`
	Path string `json:"path"`
	// Pick, if set, is the gjson path of the part that counts.
	Pick string `json:"pick,omitempty"`
	// Grows lets the list that is answered have more items than it had.
	Grows bool `json:"grows,omitempty"`
}

type answer struct {
	question
	Status int `json:"status"`
	// Body is in base64 unless the reply was JSON.
	Body json.RawMessage `json:"body"`
}

// questions has those that reveal something first, so that history has them too.
func (s *story) questions() []question {
	all := []question{
		{As: "Ada", Path: accounts + "?withSecret=1&withOtp=1"},
		{As: "Dee", Path: accounts + "?withSecret=1&withOtp=1"},
		{As: "Dee", Path: accounts + "/export?ids=" + deesAccounts(), Pick: "data"},
		{As: "Ada", Path: accounts + "/export?ids=1,3,7," + strconv.Itoa(transferredAccount), Pick: "data"},
		{As: "Bo", Path: accounts},
		{As: "Ada", Path: "/api/v1/groups"},
		{As: "Dee", Path: "/api/v1/groups"},
		{As: "Dee", Path: account(sha1Account, "/shares")},
		{As: "Dee", Path: account(sha256Account, "/shares")},
		{As: "Dee", Path: account(sha1Account, "/otp-logs"), Grows: true},
		{As: "Dee", Path: account(hotpAccount, "/otp-logs")},
		{As: stranger, Path: "/storage/icons/" + s.icon},

		{As: "Dee", Path: account(deletedAccount, "")},
		{As: "Ada", Path: user(eve, "")},
		{As: stranger, Path: "/storage/icons/" + s.endedIcon},

		{As: deesBrowser, Path: tokens},
		{As: deesBrowser, Path: "/webauthn/credentials"},
		{As: deesBrowser, Path: "/socialite/links"},
		{As: "Ada", Path: "/api/v1/users"},
		{As: "Ada", Path: user(ada, "")},
		{As: "Ada", Path: user(flo, "")},
		{As: "Ada", Path: user(dee, "/authentications"), Grows: true},
		{As: "Ada", Path: "/api/v1/settings", Grows: true},
		{As: "Ada", Path: "/api/v1/settings/obsolete"},
		{As: "Ada", Path: webhooks, Pick: "#.{id,url,types,created_at,created_by}"},
		{As: "Ada", Path: "/api/v1/consumers", Pick: "#.{id,name,user,durable,created_at,created_by}"},

		{As: "Ada", Path: "/api/v1/history/key"},
		{As: "Ada", Path: fmt.Sprint("/api/v1/history/state?at=", s.beforeErasure)},
		{As: "Ada", Path: fmt.Sprint("/api/v1/history/exposure/", bo)},
		{As: "Ada", Path: fmt.Sprint("/api/v1/history/exposure/", eve)},
		{As: "Ada", Path: "/api/v1/events?limit=1000", Pick: "events", Grows: true},
		{As: "Ada", Path: "/api/v1/history/timeline?limit=1000", Pick: "events.#.{id,sentence,refused,client}", Grows: true},
		{As: "Dee", Path: "/api/v1/user/timeline?limit=1000", Pick: "events.#.{id,sentence}", Grows: true},
	}
	for _, holder := range slices.Sorted(maps.Keys(s.kept.Tokens)) {
		all = append(all, question{As: holder, Path: me})
	}
	return all
}

func deesAccounts() string {
	return fmt.Sprintf("%d,%d,%d,%d", sha1Account, sha256Account, sha512Account, hotpAccount)
}

// clients returns everyone who asks, with what they have kept.
func (s *site) clients(k kept) map[string]*apiclient.Client {
	clients := map[string]*apiclient.Client{stranger: s.browser(), deesBrowser: s.browser()}
	cookies, err := http.ParseCookie(strings.Join(k.Cookies, "; "))
	must(s.T, err)
	clients[deesBrowser].HTTP.Jar.SetCookies(s.address(), cookies)
	for holder, token := range k.Tokens {
		clients[holder] = s.Bearer(token)
	}
	return clients
}

func (q question) ask(clients map[string]*apiclient.Client) answer {
	client := clients[q.As]
	reply := client.Get(q.Path)
	if reply.Header.Get("Content-Type") != "application/json" {
		return answer{q, reply.Status, encode(client.T, reply.Body)}
	}
	return answer{q, reply.Status, json.RawMessage(reply.At(cmp.Or(q.Pick, "@this")).Raw)}
}
