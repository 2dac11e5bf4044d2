package sso_test

import (
	"net/url"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/sso"
	"github.com/twofold/twofold/platform/sso/ssotest"
)

func TestOnlyTheRightCallbackFinishesAnAttempt(t *testing.T) {
	openSite, openID := startOpenID(t)
	hubSite := ssotest.StartGitHub(t)
	for _, c := range []struct {
		provider *sso.Provider
		queue    func()
		badCode  string
	}{
		{openID, func() { openSite.Queue(ada) }, "invalid_grant"},
		{sso.NewGitHub(hubSite.Options(), client(t)), func() { hubSite.Queue(adaAtGitHub) }, "bad_verification_code"},
	} {
		refuses := func(cause string, spoil func(*sso.Attempt, url.Values)) {
			t.Helper()
			c.queue()
			attempt, callback := begin(t, c.provider, usual)
			spoil(&attempt, callback)
			_, err := c.provider.Finish(t.Context(), attempt, callback)
			wantError(t, err, sso.ErrRefused, cause)
		}
		refuses("state", func(_ *sso.Attempt, q url.Values) { q.Set("state", "other") })
		refuses("state", func(a *sso.Attempt, q url.Values) { a.State = ""; q.Del("state") })
		refuses("state", func(a *sso.Attempt, _ url.Values) { a.Provider = "other" })
		refuses("expired", func(a *sso.Attempt, _ url.Values) { a.StartedAt = a.StartedAt.Add(-sso.AttemptLifetime - time.Second) })
		refuses("no code", func(_ *sso.Attempt, q url.Values) { q.Del("code") })
		refuses("not a standard one", func(_ *sso.Attempt, q url.Values) { q.Set("error", "call ada") })
		refuses(c.badCode, func(a *sso.Attempt, _ url.Values) { a.Verifier += "x" })
		refuses(c.badCode, func(a *sso.Attempt, q url.Values) {
			if _, err := c.provider.Finish(t.Context(), *a, q); err != nil {
				t.Errorf("the first use: %v", err)
			}
		})

		_, err := signIn(t, c.provider, usual) // Nobody is queued.
		wantError(t, err, sso.ErrRefused, "access_denied")
	}
}
