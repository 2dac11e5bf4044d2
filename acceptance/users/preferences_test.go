package users_test

import (
	"testing"

	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestPreferences(t *testing.T) {
	_, ada, bo := start(t, twofoldtest.Env("USERPREF_DEFAULT__THEME", "dark"), twofoldtest.Env("USERPREF_LOCKED__THEME", "true"))
	const path = "/api/v1/user/preferences"
	bo.Get(path).Want(200).Has("#", "41").Has(`#(locked==true)#`, `[{"key":"theme","value":"dark","locked":true}]`)
	bo.Put(path+"/theme", fields{"value": "light"}).Want(403).Lacks("reason")

	bo.Put(path+"/showNextOtp", fields{"value": "false"}).Want(201).Has("@this", `{"key":"showNextOtp","value":false}`)
	bo.Put(path+"/formatPasswordBy", fields{"value": "3"}).Want(201).Has("value", "3")
	bo.Get(path+"/showNextOtp").Want(200).Has("@this", `{"key":"showNextOtp","value":false,"locked":false}`)
	ada.Get("/api/v1/user").Want(200).Has("preferences.showNextOtp", "true")

	bo.Put(path+"/timezone", fields{"value": "Mars/Olympus"}).Refuses("value")
	bo.Put(path+"/kickUserAfter", fields{"value": 1.5}).Refuses("value")
	bo.Put(path+"/displayMode", nil).Refuses("value")
	bo.Put(path+"/colour", fields{"value": "red"}).Want(404)
	bo.Get(path + "/colour").Want(404)
}
