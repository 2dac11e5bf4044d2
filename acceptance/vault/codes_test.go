package vault_test

import (
	"reflect"
	"regexp"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/otp"
)

func TestCodesAreThoseOfTheRFCs(t *testing.T) {
	all := startTeam(t, func(s *twofoldtest.Server) { s.Clock = clockwork.NewFakeClockAt(time.Unix(1111111109, 0)) })
	timed, counted := add(all.bo, fields{"digits": 8}), add(all.bo, fields{"otp_type": "hotp"})
	const totp = `{"password":"07081804","otp_type":"totp","generated_at":1111111109,"period":30,"next_password":"14050471"}`

	all.bo.Get(timed.path("/otp")).Has("@this", totp)
	all.bo.Get(accounts+"?withOtp").Has("#.otp", `[{"password":"07081804","generated_at":1111111109,"next_password":"14050471"}]`)
	all.bo.Get(counted.path("/otp")).Has("@this", `{"password":"755224","otp_type":"hotp","counter":1}`)
	all.bo.Put(counted.path(""), form(fields{"otp_type": "hotp", "account": "renamed"})).Has("counter", "1")
	all.Restart()
	all.bo.Get(counted.path("/otp")).Has("password", `"287082"`)
	all.bo.Put(counted.path(""), form(fields{"otp_type": "hotp", "counter": 9})).Want(200)
	all.bo.Get(counted.path("/otp")).Has("password", `"520489"`)

	all.bo.Post(accounts+"/otp", form(fields{"digits": 8})).Has("@this", totp)
	all.bo.Post(accounts+"/otp", fields{"uri": "otpauth://hotp/a?counter=2&secret=" + rfcSecret}).Has("[password,counter]", `["359152",3]`)
	all.bo.Post(accounts+"/otp", fields{"uri": "otpauth://hotp/a?secret=" + rfcSecret, "digits": 6}).Want(400).Says(`"reason":{"uri":`)
}

func TestEveryReplyThatRevealsIsRecorded(t *testing.T) {
	all := startTeam(t)
	mine, _, borrowed := add(all.bo, nil), add(all.bo, fields{"otp_type": "hotp"}), add(all.cy, nil)
	share(all.cy, borrowed, all.bo).Want(201)
	type ids = []events.AccountID
	for path, want := range map[string][]events.Event{
		accounts:                              nil,
		accounts + "?withOtp=0":               nil,
		mine.path("?withSecret=false"):        nil,
		borrowed.path("?withSecret=1"):        nil,
		accounts + "?withOtp=1":               {events.CodeRevealed{Accounts: ids{1, 3}}},
		accounts + "?withSecret=1":            {events.SecretRevealed{Accounts: ids{1, 2}}},
		groups + "/0/twofaccounts?withOtp=on": {events.CodeRevealed{Accounts: ids{1, 3}}},
		mine.path("?withOtp=1"):               {events.SecretRevealed{Accounts: ids{1}}, events.CodeRevealed{Accounts: ids{1}}},
		borrowed.path("/otp"):                 {events.CodeRevealed{Accounts: ids{3}}},
		mine.path("/qrcode"):                  {events.QRCodeRevealed{Account: 1}},
		accounts + "/export?ids=1,2":          {events.SecretExported{Accounts: ids{1, 2}}},
		accounts + "/export?ids=2&otpauth=1":  {events.SecretExported{Accounts: ids{2}}},
	} {
		var reply apiclient.Reply
		if got := all.recorded(func() { reply = all.bo.Get(path).Want(200) }); !reflect.DeepEqual(got, want) {
			t.Errorf("%s recorded %v, want %v", path, got, want)
		}
		if want == nil && regexp.MustCompile(`"secret"|password`).Match(reply.Body) {
			t.Errorf("%s revealed %s", path, reply.Body)
		}
	}
	got := all.recorded(func() { all.bo.Put(mine.path(""), form(nil)).Want(200) })
	if want := []events.Event{events.SecretRevealed{Accounts: ids{1}}}; !reflect.DeepEqual(got, want) {
		t.Errorf("an edit that changes nothing recorded %v, want %v", got, want)
	}
}

func TestParallelHOTPRequestsEachGetTheirOwnCounter(t *testing.T) {
	all := startTeam(t)
	counted := add(all.bo, fields{"otp_type": "hotp"})
	share(all.bo, counted, all.cy).Want(201)
	replies := make([]apiclient.Reply, 100)
	var requests sync.WaitGroup
	for i := range replies {
		requests.Go(func() { replies[i] = []*apiclient.Person{all.bo, all.cy}[i%2].Get(counted.path("/otp")) })
	}
	requests.Wait()

	seen, expected := map[int64]bool{}, rfcAccount(otp.HOTP)
	for _, reply := range replies {
		expected.Counter = reply.Want(200).At("counter").Int() - 1
		want, _ := expected.Code(time.Time{})
		reply.Has("password", strconv.Quote(want))
		seen[expected.Counter] = true
	}
	if len(seen) != len(replies) {
		t.Errorf("%d requests got %d counters", len(replies), len(seen))
	}
	all.bo.Get(counted.path("")).Has("counter", "100")
}

func TestNoCodeIsRecordedAfterItsRevocation(t *testing.T) {
	all := startTeam(t)
	shared := add(all.bo, nil)
	var given atomic.Int64
	for range 5 {
		share(all.bo, shared, all.cy).Want(201)
		var flowing, askers sync.WaitGroup
		for i := range 8 {
			flowing.Add(1)
			askers.Go(func() {
				started := sync.OnceFunc(flowing.Done)
				defer started()
				for path := shared.path([]string{"/otp", "?withOtp=1"}[i%2]); all.cy.Get(path).Status == 200; started() {
					given.Add(1)
				}
			})
		}
		flowing.Wait()
		all.bo.Delete(shared.path("/shares")).Want(204)
		askers.Wait()
	}

	allowed, recorded := false, int64(0)
	for _, r := range all.Events() {
		switch r.Event.(type) {
		case events.ShareGranted:
			allowed = true
		case events.ShareRevoked:
			allowed = false
		case events.CodeRevealed:
			if recorded++; !allowed {
				t.Errorf("event %s is a code after the revocation", r.ID)
			}
		}
	}
	if recorded != given.Load() || recorded < 40 {
		t.Errorf("%d codes were given and %d recorded", given.Load(), recorded)
	}
}
