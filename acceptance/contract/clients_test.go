package contract_test

import (
	"strconv"
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/services/edge/route"
)

const scanned = "otpauth://totp/Forge:ops?secret=" + secret

// The extension has no host permissions, labels every request as JSON, and keeps
// the slash that ends the address which its user typed.
func TestTheRequestsOf2FAuthsBrowserExtension(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	token := server.Register("Ada").NewToken()
	popup := apiclient.New(t, func() string { return server.URL() + "/" }).With("Origin", "chrome-extension://abc").With("Sec-Fetch-Site", "cross-site")
	const asked = "authorization,content-type,x-requested-with"
	call := func(token, method, path, body string) apiclient.Reply {
		t.Helper()
		preflight := popup.With("Access-Control-Request-Method", method).With("Access-Control-Request-Headers", asked).Do("OPTIONS", route.APIPrefix+path, nil).Want(204)
		reply := popup.With("Authorization", "Bearer "+token).With("X-Requested-With", "XMLHttpRequest").Send(method, route.APIPrefix+path, "application/json", []byte(body))
		if preflight.Header.Get("Access-Control-Allow-Headers") != asked || reply.Header.Get("Access-Control-Allow-Origin") != "*" {
			t.Errorf("%s %s: a browser would withhold the reply, after %v and %v", method, path, preflight.Header, reply.Header)
		}
		return reply
	}

	call("mistyped", "GET", "/user", "").Want(401)
	call(token, "GET", "/user", "").Want(200).Has("name", `"Ada"`)
	call(token, "GET", "/user/preferences", "").Want(200).Has("0.locked", "false").Has(`#(key=="getOtpOnRequest").value`, "true")
	call(token, "GET", "/features", "").Want(200).Has(`#(name=="showNextOtp").state`, `"enabled"`)

	decoded := popup.With("Authorization", "Bearer "+token).Upload("/api/v1/qrcode/decode", "qrcode", qrImage(t), nil).Want(200).At("data")
	call(token, "POST", "/twofaccounts", `{"uri":`+decoded.Raw+`}`).Refuses("uri")
	call(token, "POST", "/twofaccounts", `{"uri":"`+scanned+`"}`).Want(201).Has("[id,otp_type,service,account,icon]", `[1,"totp","Forge","ops",null]`)
	call(token, "POST", "/twofaccounts", `{"uri":"otpauth://hotp/door?secret=`+secret+`"}`).Want(201)

	now := strconv.FormatInt(server.Clock.Now().Unix(), 10)
	call(token, "GET", "/groups", "").Want(200).Has("#.id", "[0]")
	call(token, "GET", "/twofaccounts", "").Want(200).Has("#.[group_id,period,counter]", "[[null,30,null],[null,null,0]]")
	call(token, "GET", "/twofaccounts/1?withSecret=0", "").Want(200).Lacks("secret")
	code := call(token, "GET", "/twofaccounts/1/otp", "").Want(200).Has("[generated_at,period]", "["+now+",30]")
	for _, list := range []string{"/twofaccounts?withOtp=1", "/twofaccounts?ids=1&withOtp=1"} {
		call(token, "GET", list, "").Want(200).Has("0.otp", code.At("{password,generated_at,next_password}").Raw)
	}
	call(token, "GET", "/twofaccounts/2/otp", "").Want(200).Has("[otp_type,counter]", `["hotp",1]`)
	popup.Get("/storage/noicon.svg").Want(200)
}

func TestTheHabitsOfOtherClients(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada := server.Register("Ada")
	app := ada.Script()
	const accounts = "/api/v1/twofaccounts"

	// The Android app sends back whole objects, and tells the version by the packs.
	app.Get("/api/v1/icons/packs").Want(200).Has("@this", "[]")
	whole := fields{"id": 0, "group_id": nil, "icon": nil, "service": "Forge", "account": "ops", "otp_type": "totp", "secret": secret, "digits": 6, "period": 30, "counter": nil}
	app.Post(accounts, whole).Want(201).Has("id", "1")
	whole["id"], whole["account"] = 1, "root"
	app.Put(accounts+"/1", whole).Want(200).Has("account", `"root"`)

	// The iOS app saves what a preview gave it.
	preview := app.Post(accounts+"/preview", fields{"uri": scanned}).Want(200)
	app.Send("POST", accounts, "application/json", preview.Body).Want(201).Has("id", "2")

	// The launcher opens this page.
	ada.Get("/account/1/edit").Want(200)

	// 2fauth.js writes flags and lists in ways of its own.
	app.Get(accounts+"?withSecret=true").Want(200).Has("0.secret", strconv.Quote(secret))
	app.Get(accounts+"/export?ids[]=1&ids[]=2&otpauth=true").Want(200).Has("data.#.uri|#", "2")
	app.Post(accounts+"/reorder", fields{"ids": []int{2}}).Want(200).Has("orderedIds", "[2,1]")
	app.Patch(accounts+"/withdraw", fields{"ids": []int{1}}).Want(200)
	app.Delete(accounts + "?ids[]=1&ids[]=2").Want(204)
	app.Get(accounts + "/1").Want(404)
}
