package users_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestAnAdministratorSeesAUsersDetails(t *testing.T) {
	server, ada, bo := start(t)
	ada.Prefer("kickUserAfter", 0)
	bo.Prefer("theme", "dark")
	bo.NewToken()
	registered := server.Clock.Now()
	server.Clock.Advance(21 * 24 * time.Hour)
	bo.Elsewhere().Login().Want(200)
	server.Clock.Advance(2 * time.Hour)

	ada.Get(bo.Path("")).Want(200).
		Has("info.{id,name,email,is_admin,is_auditor,oauth_provider,oauth_id,twofaccounts_count}",
			`{"id":2,"name":"Bo","email":"bo@example.org","is_admin":false,"is_auditor":false,"oauth_provider":null,"oauth_id":null,"twofaccounts_count":0}`).
		Has("info.[created_at,last_seen_at,preferences.theme]", `["3 weeks ago","2 hours ago","dark"]`).
		Has("info.created_at_iso", strconv.Quote(registered.Format(time.RFC3339))).
		Has("[password_reset,valid_personal_access_tokens,webauthn_credentials]", `[null,1,0]`)
}

func TestTimesWithoutAZoneAreInTheOperators(t *testing.T) {
	server, ada, bo := start(t, twofoldtest.Env("APP_TIMEZONE", "Asia/Tokyo"))
	server.Operator().Post("/operator/users/recover?email="+bo.Email, nil).Want(200)
	now := server.Clock.Now()
	inTokyo := now.In(time.FixedZone("", 9*60*60))
	ada.Get(bo.Path("")).Want(200).Has("password_reset", inTokyo.Format(`"2006-01-02 15:04:05"`)).Has("password_reset_iso", now.Format(`"`+time.RFC3339+`"`))
	ada.Get("/system/infos").Want(200).Has("common.Date", inTokyo.Format(`"`+time.RFC1123Z+`"`))
}
