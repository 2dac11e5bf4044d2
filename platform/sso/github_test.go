package sso_test

import (
	"reflect"
	"testing"

	"github.com/twofold/twofold/platform/sso"
	"github.com/twofold/twofold/platform/sso/ssotest"
)

var adaAtGitHub = ssotest.GitHubUser{ID: 9007199254740993, Login: "ada", Name: "Ada", Email: "ada@example.org"}

func TestGitHubGivesOnlyAVerifiedPrimaryEmail(t *testing.T) {
	site := ssotest.StartGitHub(t)
	for email, verified := range map[string]bool{"ada@example.org": true, "": false} {
		user := adaAtGitHub
		user.Unverified = !verified
		site.Queue(user)
		want := sso.Identity{Provider: "github", Subject: "9007199254740993", Name: "Ada", Nickname: "ada", Email: email, EmailVerified: verified}
		if got, err := signIn(t, sso.NewGitHub(site.Options(), client(t)), fresh); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v; want %+v", got, err, want)
		}
	}
	if asked := site.LastAuthorization(); asked.Get("scope") != "user:email" || asked.Get("prompt") != "select_account" {
		t.Errorf("asked %v", asked)
	}
}

func TestGitHubFailures(t *testing.T) {
	site := ssotest.StartGitHub(t)
	options := site.Options()
	options.ClientID = ""
	wantError(t, sso.NewGitHub(options, client(t)).Check(), sso.ErrMisconfigured, "client ID is not set")

	options.ClientID, options.ClientSecret = ssotest.ClientID, "hush"
	site.Queue(adaAtGitHub)
	_, err := signIn(t, sso.NewGitHub(options, client(t)), usual)
	wantError(t, err, sso.ErrMisconfigured, "incorrect_client_credentials")

	provider := sso.NewGitHub(site.Options(), client(t))
	site.Queue(adaAtGitHub)
	attempt, callback := begin(t, provider, usual)
	site.SetDown(true)
	_, err = provider.Finish(t.Context(), attempt, callback)
	wantError(t, err, sso.ErrUnreachable, "503")
}
