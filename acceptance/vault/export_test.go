package vault_test

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"
	"strconv"
	"testing"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/qrcode"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/platform/qr"
)

func TestExportsHoldAllThatAnAccountNeeds(t *testing.T) {
	all := startTeam(t)
	uri := "otpauth://hotp/R%26D:a+b%25?counter=4&secret=" + rfcSecret
	all.bo.Post(accounts, fields{"uri": uri}).Want(201)
	icon := all.bo.Upload("/api/v1/icons", "icon", []byte(`<svg xmlns="http://www.w3.org/2000/svg"/>`), nil).Want(201).At("filename").String()
	add(all.bo, fields{"icon": icon})
	all.bo.Get(accounts + "/1/otp").Want(200)

	export := all.bo.Get(accounts+"/export?ids=2,1,9").Want(200).
		Has("[app,schema,datetime]", `["2fauth_v8.0.1",1,"`+all.Clock.Now().Format("2006-01-02T15:04:05")+`.000000Z"]`).
		Has("data.0", `{"otp_type":"hotp","account":"a+b%","service":"R&D","icon":null,"secret":"`+rfcSecret+`","digits":6,"algorithm":"sha1","period":null,"counter":5,"icon_mime":null,"icon_file":null,"legacy_uri":"`+uri+`"}`).
		Has("data.1.[icon,icon_mime,legacy_uri]", `["`+icon+`","image/svg+xml","otpauth://totp/Forge%3Aops?issuer=Forge&secret=`+rfcSecret+`"]`)
	if served := all.Get("/storage/icons/" + icon).Body; export.At("data.1.icon_file").String() != base64.StdEncoding.EncodeToString(served) {
		t.Error("the exported icon is not the one served")
	}

	again := all.bo.Get(accounts + "/export?ids=1&otpauth=1").Want(200).Lacks("schema").At("data.0.uri").String()
	all.cy.Post(accounts, fields{"uri": again}).Want(201).Has("[service,account,counter]", `["R&D","a+b%",5]`)
	all.bo.Get(accounts + "/export?ids=1&otpauth=2").Refuses("otpauth")
	all.bo.Get(accounts + "/export?ids=1,3").Want(403)
}

func TestQRCodesAreDrawnAndRead(t *testing.T) {
	all := startTeam(t)
	svg, err := qr.SVG(rfcAccount(otp.TOTP).URI())
	if err != nil {
		t.Fatal(err)
	}
	all.bo.Get(add(all.bo, nil).path("/qrcode")).Has("qrcode", `"data:image/svg+xml;base64,`+base64.StdEncoding.EncodeToString(svg)+`"`)

	decode := func(content []byte) apiclient.Reply {
		return all.bo.Upload("/api/v1/qrcode/decode", "qrcode", content, nil)
	}
	const text = "otpauth://totp/R%26D:a+b?secret=EEEE"
	drawn, err := qrcode.NewQRCodeWriter().Encode(text, gozxing.BarcodeFormat_QR_CODE, 200, 200, nil)
	if err != nil {
		t.Fatal(err)
	}
	decode(asPNG(t, drawn)).Want(200).Has("data", strconv.Quote(text))
	decode(asPNG(t, image.NewGray(image.Rect(0, 0, 50, 50)))).Want(400)
	decode(svg).Refuses("qrcode")
	decode([]byte("GIF89a\xff\xff\xff\xff\x00\x00\x00")).Refuses("qrcode").Says("50 megapixels")
	all.bo.Post("/api/v1/qrcode/decode", nil).Refuses("qrcode")
}

func asPNG(t *testing.T, picture image.Image) []byte {
	t.Helper()
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		t.Fatal(err)
	}
	return encoded.Bytes()
}
