package format_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"strconv"
	"time"

	"github.com/twofold/twofold/internal/apiclient"
)

func (s *story) addAccounts() {
	s.icon, s.endedIcon = s.upload(s.dee), s.upload(s.eve)
	s.dee.Delete("/api/v1/icons/" + s.upload(s.dee)).Want(204)
	for _, vector := range published {
		form := fields{
			"otp_type": vector.kind, "service": "Draft", "account": vector.kind + " " + vector.algorithm, "icon": nil,
			"secret": publishedSecret(vector.keyLength), "algorithm": vector.algorithm, "digits": len(vector.code),
		}
		s.add(s.dee, vector.id, form)
		if vector.id == sha1Account {
			form["service"], form["icon"] = "Bücher & Söhne", s.icon
			s.dee.Put(account(vector.id, ""), form).Want(200)
		}
	}
	s.add(s.dee, transferredAccount, fields{"uri": "otpauth://totp/Forge:eu:ops?secret=JBSWY3DPEHPK3PXP&period=60"})
	s.add(s.dee, deletedAccount, fields{"otp_type": "totp", "service": "Old bank", "account": "closed"})
	s.add(s.eve, evesAccount, fields{"otp_type": "totp", "service": "Diary", "account": "private", "icon": s.endedIcon})
}

func (s *story) add(owner *apiclient.Client, id int, form fields) {
	owner.Post(accounts, form).Want(201).Has("id", strconv.Itoa(id))
}

func (s *story) upload(by *apiclient.Client) (name string) {
	var drawn bytes.Buffer
	must(s.T, png.Encode(&drawn, image.NewGray(image.Rect(0, 0, 8, 8))))
	return by.Upload("/api/v1/icons", "icon", drawn.Bytes(), nil).Want(201).At("filename").String()
}

func (s *story) arrange() {
	const groups = "/api/v1/groups"
	create := func(name string) string { return s.dee.Post(groups, fields{"name": name}).Want(201).At("id").String() }
	work, home := create("Work"), create("Home")
	s.dee.Delete(groups + "/" + create("Gone")).Want(204)
	s.dee.Put(groups+"/"+home, fields{"name": "家", "show_in_chips": true}).Want(200)
	s.dee.Post(groups+"/reorder", fields{"orderedIds": []string{home}}).Want(200)
	s.dee.Post(groups+"/"+work+"/assign", fields{"ids": []int{sha1Account, hotpAccount}}).Want(200)
	s.dee.Post(accounts+"/reorder", fields{"orderedIds": []int{hotpAccount, sha512Account}}).Want(200)
}

func (s *story) share() {
	shares := account(sha1Account, "/shares")
	s.dee.Post(shares, fields{"user_ids": []int{bo, cy, eve}}).Want(201)
	s.dee.Post(shares, fields{"user_ids": []int{bo}, "expires_at": now.Add(24 * time.Hour)}).Want(200)
	s.dee.Post(shares, fields{"user_ids": []int{ada}, "expires_at": now.Add(-time.Minute)}).Want(201)
	s.dee.Delete(fmt.Sprint(shares, "/", cy)).Want(204)

	s.dee.Post(account(sha256Account, "/shares/all"), nil).Want(201)
	s.dee.Post(account(sha512Account, "/shares/all"), nil).Want(201)
	s.dee.Delete(account(sha512Account, "/shares")).Want(204)
	s.dee.Patch(account(transferredAccount, "/owner"), fields{"new_owner_id": ada, "confirm_password": deesPassword}).Want(200)
}

func (s *story) reveal() {
	s.bo.Get(account(sha1Account, "/otp")).Want(200)
	s.eve.Get(account(sha1Account, "/otp")).Want(200)
	s.dee.Get(account(hotpAccount, "/otp")).Want(200)
	s.dee.Get(account(hotpAccount, "/otp")).Want(200)
	s.dee.Get(account(deletedAccount, "/qrcode")).Want(200)
}
