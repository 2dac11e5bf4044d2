package format_test

import (
	"strconv"

	"github.com/twofold/twofold/platform/sso/ssotest"
)

const tokens = "/oauth/personal-access-tokens"

func (s *story) join() {
	newcomer := s.NewPerson("Dee")
	s.dee = newcomer.With("User-Agent", "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0")
	s.dee.Post("/user", newcomer.Form()).Want(201).Has("id", strconv.Itoa(dee))
	s.dee.Prefer("kickUserAfter", 0)
	s.dee.Prefer("timezone", "Asia/Tokyo")
	s.dee.Put("/user", fields{"name": "Dée", "email": deesEmail, "password": newcomer.Password}).Want(200)
	s.browser().Post("/user/login", fields{"email": deesEmail, "password": "a wrong guess"}).Want(401)
	useLink(s.dee, s.printLink(deesEmail), deesPassword)

	leaver := s.Register("Eve")
	s.eve = s.keepToken("Eve", leaver.NewToken())
	addPasskey(leaver.Client)
	s.ada.Delete(user(eve, "/credentials")).Want(204)
}

func (s *story) manageCredentials() {
	s.dee.Delete(addPasskey(s.dee).path()).Want(204)
	s.kept.Passkey = addPasskey(s.dee)
	s.dee.Patch(s.kept.Passkey.path()+"/name", fields{"name": "Laptop"}).Want(200)
	s.kept.Passkey.Counter = 7
	s.kept.Passkey.signIn(s.browser()).Want(200)

	atProvider := ssotest.User{Subject: "dee-at-work"}
	s.throughProvider(s.dee, "/socialite/link/openid", atProvider)
	s.dee.Delete("/socialite/link/openid").Want(204)
	s.throughProvider(s.dee, "/socialite/link/openid", atProvider)

	s.keepToken("Dee", s.dee.NewToken())
	s.revokeNewToken("Dee, purged")
	s.Operator().Post("/operator/tokens/purge", fields{"revoked": true, "expired": true}).Want(200)
	s.revokeNewToken("Dee, revoked")

	cysBrowser := s.browser()
	s.throughProvider(cysBrowser, "/socialite/redirect/openid", cyAtProvider)
	s.keepToken("Cy, revoked", cysBrowser.NewToken())
	s.ada.Delete(user(cy, "/pats")).Want(204)
}

func (s *story) revokeNewToken(holder string) {
	issued := s.dee.Post(tokens, fields{"name": "Old script"}).Want(200)
	s.keepToken(holder, issued.At("accessToken").String())
	s.dee.Delete(tokens + "/" + issued.At("accessTokenId").String()).Want(204)
}

func (s *story) manageRoles() {
	s.ada.Patch(user(dee, "/promote"), fields{"is_admin": true}).Want(200)
	s.ada.Patch(user(dee, "/promote"), fields{"is_admin": false}).Want(200)
	s.ada.Patch(user(cy, "/auditor"), fields{"is_auditor": true}).Want(200)
	s.dee.Delete(user(ada, "")).Want(403)
}
