package signin_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/twofoldtest"
)

const firefox = "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:125.0) Gecko/20100101 Firefox/125.0"

func TestSignInRecords(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	ada.Prefer("timezone", "Asia/Tokyo")
	desk, began := browser(server).With("User-Agent", firefox), server.Clock.Now()

	tryPassword(desk, bo.Email, bo.Password).Want(200)
	tryPassword(browser(server).With("User-Agent", firefox), bo.Email, "wrong").Want(401)
	server.Clock.Advance(8 * time.Second)
	desk.Get("/user/logout").Want(200)
	bo.With("User-Agent", "elsewhere").Get("/user/logout").Want(200)

	ada.Get(bo.Path("/authentications")).Want(200).
		Has("#.[login_successful,login_method,duration]", `[[false,null,null],[false,"password",null],[true,"password","8 seconds"],[true,"password",null]]`).
		Has("0.login_at", "null").Has("1.logout_at", "null").
		Has("2.[ip_address,user_agent,browser,platform,device]", `["127.0.0.1","`+firefox+`","Firefox","Windows","desktop"]`).
		Has("2.login_at", strconv.Quote(began.Add(9*time.Hour).Format("Mon, Jan 2, 2006 3:04 PM"))).
		Has("2.logout_at_iso", strconv.Quote(server.Clock.Now().Format(time.RFC3339)))

	bo.Login().Want(200)
	bo.Get("/api/v1/user/authentications").Want(200).Has("#", "5")
	bo.Get(bo.Path("/authentications")).Want(403)
	bo.Get(ada.Path("/authentications")).Want(403)
	ada.Get("/api/v1/users/99/authentications").Want(404)
}

func TestNarrowingSignInRecords(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t, twofoldtest.Env("AUTHENTICATION_LOG_RETENTION", "100"))
	ada := server.Register("Ada")
	script := ada.Script()
	for range 3 {
		server.Clock.Advance(40 * 24 * time.Hour)
		ada.Elsewhere().Login().Want(200)
	}
	for query, count := range map[string]string{"": "3", "period=1": "1", "period=2": "2", "limit=2": "2", "period=2&limit=1": "1", "period=99999999999": "3"} {
		script.Get(ada.Path("/authentications?"+query)).Want(200).Has("#", count)
	}
	script.Get(ada.Path("/authentications?period=x&limit=")).Refuses("period", "limit")
	script.Get(ada.Path("/authentications?limit=-1")).Refuses("limit")
}
