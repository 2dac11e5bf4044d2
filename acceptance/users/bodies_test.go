package users_test

import "testing"

func TestBadBodies(t *testing.T) {
	_, ada, _ := start(t)
	const path = "/api/v1/settings/motto"
	ada.Send("PUT", path, "application/json", []byte(`{"value": "cut`)).Want(400).Says("not valid JSON")
	ada.Send("PUT", path, "application/json", []byte(`["value"]`)).Want(400).Says("object")
	ada.Send("PUT", path, "multipart/form-data; boundary=x", []byte("--x\r\ncut")).Want(400)
	ada.Send("PUT", path, "application/json", []byte("\uFEFF{\"value\":\"a\"}\r\n")).Want(200)
	ada.Send("PUT", path, "application/x-www-form-urlencoded", []byte(`{"value":"b"}`)).Want(200).Has("value", `"b"`)
	ada.Send("PUT", path+"/", "application/x-www-form-urlencoded", []byte("value=c+d")).Want(200).Has("value", `"c d"`)
}
