package users_test

import "testing"

const settings = "/api/v1/settings"

func TestTheDefaultSettings(t *testing.T) {
	_, ada, bo := start(t)
	bo.Get(settings).Want(403)
	ada.Get(settings).Want(200).Has("#.[key,value]", `[
		["useEncryption",true], ["checkForUpdate",false], ["lastRadarScan",0], ["latestRelease",false],
		["disableRegistration",false], ["keepSsoRegistrationEnabled",false], ["restrictRegistration",false],
		["restrictList",""], ["restrictRule",""], ["enableSso",true], ["useSsoOnly",false], ["allowPatWhileSsoOnly",false],
		["storeIconsInDatabase",false], ["enableSharing",false], ["enableAllUsersSharingScope",false], ["enableIconLookup",false]]`)
}

func TestFeaturesMirrorTheSharingSwitches(t *testing.T) {
	_, ada, bo := start(t)
	ada.Set("enableAllUsersSharingScope", "1")
	bo.Get("/api/v1/features").Want(200).Has("#.[name,state]",
		`[["iconPack","enabled"],["sharing","disabled"],["allUsersSharingScope","enabled"],["showNextOtp","enabled"],["groupChips","enabled"]]`)
	ada.Set("enableSharing", true)
	ada.Set("enableAllUsersSharingScope", "false")
	bo.Get("/api/v1/user").Want(200).Has("appSettings", `{"enableSharing":true,"enableAllUsersSharingScope":false}`)
	bo.Get("/api/v1/features/teleport").Want(404)
}

func TestBuiltInSettingsAreChecked(t *testing.T) {
	_, ada, _ := start(t)
	for name, value := range map[string]any{
		"enableSharing": "sure", "restrictList": "a@example.org, b@example.org", "restrictRule": `(?<=a)b`, "lastRadarScan": "soon", "enableSso": nil,
	} {
		ada.Put(settings+"/"+name, fields{"value": value}).Refuses("value")
		ada.Post(settings, fields{"key": name, "value": value}).Refuses("value")
	}
	ada.Put(settings+"/useEncryption", fields{"value": false}).Want(400).Says("always on")
	ada.Put(settings+"/useEncryption", fields{"value": true}).Want(200)
	ada.Delete(settings+"/enableSharing").Want(400).Has("reason.#", "1")
	ada.Post(settings, fields{"key": "enableSharing", "value": true}).Want(201)
	ada.Post(settings, fields{"key": "enableSharing", "value": false}).Refuses("key")
}

func TestCustomSettings(t *testing.T) {
	server, ada, _ := start(t)
	ada.Post(settings, fields{"key": "not letters"}).Refuses("key", "value")
	ada.Post(settings, fields{"key": "motto", "value": " <b>two</b> "}).Want(201).Has("@this", `{"key":"motto","value":"<b>two</b>"}`)
	ada.Post(settings, fields{"key": "motto", "value": "three"}).Refuses("key")
	ada.Set("floors", []int{1, 2})
	server.Restart()
	ada.Get(settings+"/floors").Want(200).Has("value", "[1,2]")
	ada.Delete(settings + "/motto").Want(204)
	ada.Delete(settings + "/motto").Want(404)
	ada.Get(settings + "/motto").Want(404)
}

func TestProbesNeedNothing(t *testing.T) {
	server, _, _ := start(t)
	if up := server.Get("/up").Want(200); len(up.Header.Values("Set-Cookie")) > 0 {
		t.Error("/up sets a cookie")
	}
	server.Do("HEAD", "/up", nil).Want(200)
	server.Get("/ready").Want(200)
	server.Storage.Bus.Close()
	server.Get("/ready").Want(503)
	server.Get("/up").Want(200)
}
