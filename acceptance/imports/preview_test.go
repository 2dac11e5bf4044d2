package imports_test

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"
)

func TestAPreviewFlagsEachEntryAndSavesNothing(t *testing.T) {
	server, ada := start(t)
	bo := server.Register("Bo")
	ada.Post(save, lines(uri("Forge:owned"))).Want(http.StatusOK)
	bo.Post(save, lines(uri("Forge:new"))).Want(http.StatusOK)
	file := lines(
		uri("Forge:new"), uri("Forge:new"), uri("Forge:owned")+"&period=60", uri("Forge:owned")+"&digits=8",
		"a stray line", "otpauth://totp/Forge:broken?secret=189", "otpauth://hotp/solo?secret="+secret,
	)

	ada.Post(preview, file).Want(http.StatusOK).Has("#.id", "[0,0,-1,0,-2,0]").Has("#.secret", "[]").
		Has("5", `{"id":0,"group_id":null,"otp_type":"hotp","account":"solo","service":null,"icon":null,"digits":6,"algorithm":"sha1","period":null,"counter":0}`).
		Has("4.account", `"broken"`).Says("base32")

	shown := ada.Post(preview+"?withSecret=1", file).Has("0.secret", strconv.Quote(secret))
	shown.Has("4.secret", shown.At("4.reason").Raw)
	file["withSecret"] = true
	ada.Post(preview, file).Has("0.secret", strconv.Quote(secret))
	ada.Get(accounts).Has("#", "1")
}

func TestAClientCanCreateWhatItPreviewed(t *testing.T) {
	server, ada := start(t)
	file := aegis(aegisEntry{name: "ops", icon: svg("forge")})
	first := ada.Post(preview+"?withSecret=1", file).Want(http.StatusOK)
	ada.Post(preview, file).Has("0.icon", first.At("0.icon").Raw)

	ada.Send(http.MethodPost, accounts, "application/json", []byte(first.At("0").Raw)).Want(http.StatusCreated).Has("icon", first.At("0.icon").Raw)
	server.Get("/storage/icons/" + first.At("0.icon").String()).Want(http.StatusOK).Says(`id="forge"`)
	ada.Post(preview, file).Has("#.id", "[-1]")
}

func TestARefusedFileIsToldWhy(t *testing.T) {
	server, ada := start(t)
	encrypted := string(fixture(t, "../../platform/importer/testdata/2fas-encrypted.json"))
	for _, path := range []string{preview, save} {
		for message, request := range map[string]fields{
			"Data do not match any supported format":          {"payload": "a shopping list"},
			"Unreadable, the data seem encrypted":             {"payload": encrypted},
			"Invalid or unreadable Google Authenticator data": {"payload": "otpauth-migration://offline?data=AAAA"},
			"The password is wrong.":                          {"payload": encrypted, "password": "a guess"},
			"The file is over the limit of 20,000 entries.":   numbered(20_001),
		} {
			ada.Post(path, request).Want(http.StatusBadRequest).Has("message", strconv.Quote(message))
		}
		ada.Post(path, fields{"payload": encrypted}).Has("reason", `"The file is encrypted: give its password."`)
		for _, request := range []fields{{}, {"payload": " "}, {"payload": 7}, {"file": "export.json"}} {
			ada.Post(path, request).Refuses("file", "payload")
		}
		server.Post(path, numbered(1)).Want(http.StatusUnauthorized)
	}
	ada.Get(accounts).Has("#", "0")
}

func TestAPasswordIsNotTrimmed(t *testing.T) {
	_, ada := start(t)
	encrypted := fixture(t, "../../platform/importer/testdata/2fas-encrypted.json")
	ada.Upload(preview, "file", encrypted, url.Values{"password": {"pässword "}}).Want(http.StatusOK)
	ada.Upload(preview, "file", encrypted, url.Values{"password": {"pässword"}}).Want(http.StatusBadRequest).Says("wrong")
}

func TestNoticesArePassedOn(t *testing.T) {
	_, ada := start(t)
	windows1252 := []byte(uri("Caf\xe9:ren\xe9e"))
	reply := ada.Upload(preview, "file", windows1252, nil).Has("0.service", `"Café"`)
	if notice := reply.Header.Get("Twofold-Notice"); !strings.Contains(notice, "UTF-8") {
		t.Errorf("the notice is %q", notice)
	}
	elsewhere := ada.Script().With("Origin", "https://app.example.org").Get("/api/v1/user")
	if exposed := elsewhere.Header.Get("Access-Control-Expose-Headers"); !strings.Contains(exposed, "Twofold-Notice") {
		t.Errorf("a client in a browser may read only %s", exposed)
	}
	ada.Upload(save, "file", windows1252, nil).Has("notices.0", strconv.Quote(reply.Header.Get("Twofold-Notice")))
}

func TestBothRoutesTake32MiB(t *testing.T) {
	_, ada := start(t)
	head := uri("Forge:ops") + "\n# "
	// Quotes, because they are longer as JSON.
	largest := head + strings.Repeat(`"`, 1<<20) + strings.Repeat("x", 31<<20-len(head))

	ada.Post(preview, fields{"payload": largest}).Want(http.StatusOK).Has("#", "1")
	ada.Upload(save, "file", []byte(largest), nil).Want(http.StatusOK).Has("imported", "1")
	ada.Upload(preview, "file", []byte(largest+"x"), nil).Want(http.StatusRequestEntityTooLarge).Says("32 MiB")

	// A client that waits to be asked for its body is refused without sending it.
	patient := ada.With("Expect", "100-continue")
	patient.HTTP = &http.Client{Jar: ada.HTTP.Jar, Transport: &http.Transport{ExpectContinueTimeout: time.Minute}}
	huge := make([]byte, 65<<20)
	patient.Send(http.MethodPost, save, "multipart/form-data; boundary=b", huge[:33<<20]).Want(http.StatusRequestEntityTooLarge).Says("32 MiB")
	patient.Send(http.MethodPost, save, "application/json", huge).Want(http.StatusRequestEntityTooLarge).Says("32 MiB")
}
