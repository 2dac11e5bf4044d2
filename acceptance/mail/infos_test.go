package mail_test

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestSystemInformationHoldsNoSecret(t *testing.T) {
	const key = "c2VjcmV0IG1hc3RlciBrZXkgb2YgMzIgYnl0ZXMhISE="
	o := openOffice(t,
		twofoldtest.Env("APP_KEY", "base64:"+key), twofoldtest.Env("TRUSTED_PROXIES", "192.0.2.0/24"),
		twofoldtest.Env("MAIL_USERNAME", "hush-1"), twofoldtest.Env("MAIL_PASSWORD", "hush-2"), twofoldtest.Env("OPENID_CLIENT_SECRET", "hush-3"),
		twofoldtest.Env("PROXY_FOR_OUTGOING_REQUESTS", "http://ada:hush-4@"+strings.TrimPrefix(startOutside(t).url, "http://")),
	)
	o.ada.Patch(o.bo.Path("/auditor"), fields{"is_auditor": true}).Want(http.StatusOK)
	o.bo.Get("/system/infos").Want(http.StatusForbidden)
	o.Get("/system/infos").Want(http.StatusUnauthorized)

	o.Settle()
	infos := o.ada.Get("/system/infos").Want(http.StatusOK).
		Has("common.Version", `"v1.0.0"`).Has("common.Auth guard", `"web-guard"`).Has("common.Trusted proxies", `"192.0.2.0/24"`).
		Has("common.lastRadarScan", `"never"`).Has("common.Date", strconv.Quote(o.Clock.Now().Format(time.RFC1123Z))).
		Has("log.backend", `"NATS JetStream (embedded)"`).Has("log.position", fmt.Sprint(o.Storage.Log.Known())).
		Has("log.projections.#.name", `["state","history","feed"]`).Has("log.projections.#.lag", "[0,0,0]").
		Has("mail", `{"configured":true,"mailer":"smtp","waiting":0,"last_sent_at":null,"problem":null,"failures":[]}`)
	omits(t, string(infos.Body), key, "hush")

	withoutMail(o.Server)
	o.Restart()
	o.ada.Get("/system/infos").Has("common.Mail", `"not configured"`).Has("mail.configured", "false").Says("Set MAIL_HOST")
}
