package format_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/platform/datadir"
)

// reopened is this version, running on what an earlier one left.
type reopened struct {
	*site
	was *fixture
	as  map[string]*apiclient.Client
}

func reopen(t *testing.T, f *fixture) reopened {
	s := newSite(t, now)
	s.Data = datadir.Dir(f.path(dataFolder))
	return start(s, f)
}

func start(s *site, f *fixture) reopened {
	s.Restart()
	s.Settle()
	return reopened{s, f, s.clients(f.Kept)}
}

func (r reopened) answersAsBefore() {
	for _, was := range r.was.Answers {
		is := was.ask(r.as)
		if is.Status != was.Status {
			r.T.Errorf("%s, as %s: the status was %d, and is %d: %s", was.Path, was.As, was.Status, is.Status, is.Body)
		} else if difference := lost(was.Body, is.Body, was.Grows); difference != "" {
			r.T.Errorf("%s, as %s: %s", was.Path, was.As, difference)
		}
	}
	// An erased part reads as empty, so this also finds one that has come back.
	if difference := lost(encode(r.T, r.was.Events), encode(r.T, r.loggedEvents()), true); difference != "" {
		r.T.Errorf("the log: %s", difference)
	}
	r.feedHasEveryEvent()
}

func (r reopened) feedHasEveryEvent() {
	r.Settle()
	feed, err := r.Storage.Bus.JetStream.Stream(r.T.Context(), events.FeedStream)
	must(r.T, err)
	for i, event := range r.as["Ada"].Get("/api/v1/events?limit=1000").Want(200).At("events").Array() {
		msg, err := feed.GetMsg(r.T.Context(), uint64(i)+1)
		must(r.T, err)
		if !gjson.GetBytes(msg.Data, "id").Exists() || lost(msg.Data, []byte(event.Raw), false) != "" {
			r.T.Errorf("message %d of the feed is %s, want %s", i+1, msg.Data, event.Raw)
		}
	}
}

// finishesWhatWasWaiting is for a data folder. A backup leaves all of this out.
func (r reopened) finishesWhatWasWaiting() {
	r.hooks.expect(r.T, behindHook, r.was.Kept.WebhookSecrets[behindHook], flo)
	if got, want := r.was.Kept.Consumer.read(r.as["Ada"], 1)[0], r.was.Events[consumerHasRead].ID; got != want {
		r.T.Errorf("the consumer goes on at %v, want %v", got, want)
	}
	r.Clock.Advance(untilMailIsRetried)
	useLink(r.browser(), r.smtp.NextTo(r.T, flosEmail).Links()[0], "Flo's own password")
}

// untilMailIsRetried stays within the period of the published codes.
const untilMailIsRetried = 9 * time.Second

func (r reopened) letsEveryoneIn() {
	for email, password := range map[string]string{"ada@example.org": migratedPassword, "bo@example.org": migratedPassword, deesEmail: deesPassword} {
		r.browser().Post("/user/login", fields{"email": email, "password": password}).Want(200)
	}
	key := r.was.Kept.Passkey
	key.signIn(r.browser()).Want(401) // as a copy would, whose counter has not moved
	key.Counter++
	key.signIn(r.browser()).Want(200).Has("id", strconv.Itoa(dee))

	browser := r.browser()
	r.throughProvider(browser, "/socialite/redirect/openid", cyAtProvider)
	browser.Get(me).Want(200).Has("id", strconv.Itoa(cy))
	useLink(r.browser(), r.was.Kept.ResetLink, "Bo's new password")
}

func (r reopened) givesThePublishedCodes() {
	for _, vector := range published {
		r.as["Dee"].Get(account(vector.id, "/otp")).Want(200).Has("password", strconv.Quote(vector.code))
	}
	r.as["Bo"].Get(account(sha1Account, "/otp")).Want(200).Has("password", strconv.Quote(published[0].code))
	r.as["Ada"].Get(account(sha1Account, "/otp")).Want(403) // her share has expired
}

// carriesOn adds to what was there, erases some of it, and wraps its keys anew.
func (r reopened) carriesOn() {
	newcomer := r.Register("Gus")
	added := newcomer.Post(accounts, fields{"otp_type": "totp", "account": "new"}).Want(201).At("id").Int()
	if newcomer.ID <= flo || added <= evesAccount {
		r.T.Errorf("the IDs of user %d and account %d have been used before", newcomer.ID, added)
	}
	for path, secret := range r.was.Kept.WebhookSecrets {
		r.hooks.expect(r.T, path, secret, newcomer.ID)
	}
	erased := func() int64 { return r.Operator().Get("/operator/verify").Want(200).At("erased").Int() }
	before := erased()
	r.as["Dee"].Delete(account(sha512Account, "")).Want(204)
	r.Operator().Post("/operator/keys/rotate", nil).Want(200)

	r.Restart()
	if erased() <= before {
		r.T.Error("deleting an old account erased nothing")
	}
	r.as["Dee"].Get(account(sha1Account, "/otp")).Want(200).Has("password", strconv.Quote(published[0].code))
	r.feedHasEveryEvent()
	if report, err := r.was.verify(r.as["Ada"].Get("/api/v1/history/export").Want(200).Body); err != nil || report.After == 0 {
		r.T.Errorf("by the old checkpoint, today's export gives %+v (%v)", report, err)
	}
}
