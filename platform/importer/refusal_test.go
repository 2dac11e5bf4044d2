package importer_test

import (
	"encoding/base64"
	"errors"
	"strings"
	"testing"

	"github.com/twofold/twofold/platform/importer"
)

const shortURI = "otpauth://totp/a?secret=AA\n"

func TestRefusals(t *testing.T) {
	aegis := func(from, to string) string { return edited(t, "aegis-encrypted.json", from, to) }
	ente := func(from, to string) string { return edited(t, "ente-encrypted.json", from, to) }
	over := importer.MaxEntries + 1
	for name, c := range map[string]struct {
		file string
		want importer.Refusal
		says string
	}{
		"empty":               {" \n", importer.ErrUnknownFormat, "empty"},
		"prose":               {"Dear Ada,\n", importer.ErrUnknownFormat, ""},
		"other JSON":          {`{"data":[{"id":1}]}`, importer.ErrUnknownFormat, ""},
		"no accounts":         {`{"db":{"entries":[]}}`, importer.ErrUnknownFormat, "Aegis export holds no"},
		"cut JSON":            {fixture(t, "bitwarden.json")[:450], importer.ErrUnknownFormat, "cut short"},
		"invalid JSON":        {"Title\n" + edited(t, "raivo.json", `"6BQ`, `6BQ`), importer.ErrUnknownFormat, "line 6"},
		"two exports":         {fixture(t, "raivo.json") + fixture(t, "2fas.json"), importer.ErrUnknownFormat, "one at a time"},
		"an archive":          {"PK\x03\x04\x00", importer.ErrUnknownFormat, "ZIP"},
		"a cut image":         {fixture(t, "google.png")[:90], importer.ErrUnknownFormat, "image"},
		"Google, not base64":  {"otpauth-migration://offline?data=!!", importer.ErrBadGoogleData, ""},
		"Google, cut":         {fixture(t, "google.txt")[:70], importer.ErrBadGoogleData, ""},
		"encrypted Bitwarden": {`{"encrypted":true,"data":"2.x"}`, importer.ErrEncrypted, "only Bitwarden"},
		"encrypted Proton":    {`{"version":1,"salt":"AA","content":"AA"}`, importer.ErrEncrypted, "only Proton"},
		"encrypted Stratum":   {"AUTHENTICATORPRO\x81\x00\xff", importer.ErrEncrypted, "only Stratum"},
		"altered Aegis":       {aegis(`"db": "`, `"db": "AAAA`), importer.ErrDamaged, ""},
		"scrypt, N of 15":     {aegis(`"n": 16`, `"n": 15`), importer.ErrDamaged, ""},
		"scrypt, r of 0":      {aegis(`"r": 8`, `"r": 0`), importer.ErrDamaged, ""},
		"scrypt, large N":     {aegis(`"n": 16`, `"n": 65536`), importer.ErrTooCostly, "N=32768"},
		"scrypt, large p":     {aegis(`"p": 1`, `"p": 1000000`), importer.ErrTooCostly, "p=1"},
		"many slots":          {aegis(`"slots": [`, `"slots": [`+strings.Repeat(`{"type":1},`, 3)), importer.ErrTooCostly, "4 passwords"},
		"Argon2, no passes":   {ente(`"opsLimit": 2`, `"opsLimit": 0`), importer.ErrDamaged, ""},
		"Argon2, memory":      {ente("16384", "1073742848"), importer.ErrTooCostly, "1 GiB"},
		"Argon2, passes":      {ente(`"opsLimit": 2`, `"opsLimit": 4611686018427387904`), importer.ErrTooCostly, "4 GiB"},
		"2FAS, no nonce":      {`{"servicesEncrypted":"AAAA:AAAA"}`, importer.ErrDamaged, ""},
		"too large":           {strings.Repeat(" ", importer.MaxBytes+1), importer.ErrTooLarge, "32 MiB"},
		"too many pixels":     {"GIF89a\xff\xff\xff\xff\x00\x00\x00", importer.ErrImageTooLarge, "50 megapixels"},
		"too many lines":      {strings.Repeat(shortURI, over), importer.ErrTooManyEntries, "20,000"},
		"too many items":      {"[" + strings.Repeat(`{"kind":""},`, over) + "]", importer.ErrTooManyEntries, "20,000"},
		"too many others":     {shortURI + strings.Repeat("x\n", 10*over), importer.ErrTooManyEntries, "200,000"},
		"too many cells":      {"name,login_totp\n" + strings.Repeat(",", 2_500_001), importer.ErrTooManyEntries, "cells"},
		"too many parts":      {"otpauth-migration://offline?data=" + base64.StdEncoding.EncodeToString([]byte("\x0a\x00\x18\xff\xff\xff\x7f")), importer.ErrTooManyEntries, ""},
	} {
		_, err := importer.Read(t.Context(), []byte(c.file), password)
		if !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: got %v; want %v, saying %q", name, err, c.want, c.says)
		}
	}
}

func TestEncryptedFilesNeedTheirPassword(t *testing.T) {
	for _, name := range []string{"aegis-encrypted.json", "2fas-encrypted.json", "ente-encrypted.json"} {
		for given, want := range map[string]error{"": importer.ErrEncrypted, strings.TrimSpace(password): importer.ErrWrongPassword} {
			if _, err := importer.Read(t.Context(), []byte(fixture(t, name)), given); !errors.Is(err, want) {
				t.Errorf("%s with %q: got %v", name, given, err)
			}
		}
	}
}

func TestAFileAtTheEntryLimitIsRead(t *testing.T) {
	if got := len(read(t, []byte(strings.Repeat(shortURI, importer.MaxEntries)), "").Entries); got != importer.MaxEntries {
		t.Errorf("got %d entries", got)
	}
}

func TestIconsOverTheLimitsAreLeftWithANotice(t *testing.T) {
	for size, want := range map[int]int{importer.MaxIconBytes: 16, importer.MaxIconBytes + 1: 0} {
		file := `{"Authenticators":[` + strings.Repeat(`{"Type":2,"Secret":"AA","Icon":"@i"},`, 20) +
			`],"CustomIcons":[{"Id":"i","Data":"` + base64.StdEncoding.EncodeToString(make([]byte, size)) + `"}]}`
		result, icons := read(t, []byte(file), ""), 0
		for _, entry := range result.Entries {
			if entry.Icon != nil {
				icons++
			}
		}
		if len(result.Entries) != 20 || icons != want || len(result.Notices) != 1 {
			t.Errorf("icons of %d bytes: %d entries, %d icons, notices %q", size, len(result.Entries), icons, result.Notices)
		}
	}
}
