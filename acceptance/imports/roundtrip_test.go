package imports_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/platform/otp"
)

// awkward holds what breaks careless escaping.
var awkward = []string{"a", "Z", "7", " ", ":", "&", "+", "%", "%20", "%3A", "#", "?", "=", "/", "@", `"`, `\`, "<", ";", ",", "&amp;", "é", "я", "日", "🔑"}

func randomName(random *rand.Rand, least int) string {
	var name strings.Builder
	for range least + random.IntN(6) {
		name.WriteString(awkward[random.IntN(len(awkward))])
	}
	return name.String()
}

// randomItem is an item of an export, the one input that takes any label as it is.
func randomItem(random *rand.Rand, i int) fields {
	key := make([]byte, 10+random.IntN(55))
	for j := range key {
		key[j] = byte(random.Uint32())
	}
	item := fields{
		"otp_type": []string{"totp", "hotp", "steamtotp"}[random.IntN(3)], "algorithm": []string{"sha1", "sha256", "sha512"}[random.IntN(3)],
		"service": randomName(random, 0), "account": randomName(random, 1), "secret": otp.EncodeSecret(key),
		"digits": 5 + random.IntN(6), "period": 1 + random.IntN(120), "counter": random.Int64N(1 << 40),
	}
	if i%10 == 0 {
		item["icon_file"] = svg(strconv.Itoa(i))
	}
	return item
}

// codes takes the next code of each of a user's accounts.
func codes(user *apiclient.Person) (all []string) {
	for _, id := range user.Get(accounts).At("#.id").Array() {
		all = append(all, user.Get(accounts+"/"+id.Raw+"/otp").Want(http.StatusOK).At("password").String())
	}
	return all
}

func pictures(user *apiclient.Person) (all []string) {
	for _, name := range user.Get(accounts).At("#.icon").Array() {
		if name.Str != "" {
			all = append(all, string(user.Get("/storage/icons/"+name.Str).Want(http.StatusOK).Body))
		}
	}
	return all
}

func TestEveryExportImportsAgainToTheSameAccountsAndCodes(t *testing.T) {
	server, _ := start(t)
	for seed := range uint64(4) {
		t.Run(fmt.Sprintf("seed %d", seed), func(t *testing.T) {
			register := func(name string) *apiclient.Person { return server.In(t).Register(fmt.Sprint(name, seed)) }
			random, items := rand.New(rand.NewPCG(seed, 0)), make([]fields, 50)
			for i := range items {
				items[i] = randomItem(random, i)
			}
			file, _ := json.Marshal(fields{"app": "2fauth_v8.0.1", "schema": 1, "data": items}) // texts and numbers always encode
			owner, byFields, byURIs := register("Bo"), register("Cy"), register("Di")
			owner.Upload(save, "file", file, nil).Has("imported", "50")

			list := owner.Get(accounts + "?withSecret=1")
			export := accounts + "/export?ids=" + strings.Trim(list.At("#.id").Raw, "[]")
			byFields.Upload(save, "file", owner.Get(export).Want(http.StatusOK).Body, nil).Has("imported", "50")
			byURIs.Upload(save, "file", owner.Get(export+"&otpauth=1").Want(http.StatusOK).Body, nil).Has("imported", "50")

			want, wantCodes := accountsIn(t, list), codes(owner)
			for _, heir := range []*apiclient.Person{byFields, byURIs} {
				if got := accountsIn(t, heir.Get(accounts+"?withSecret=1")); !slices.Equal(got, want) {
					t.Errorf("%s has %+v, want %+v", heir.Name, got, want)
				}
				if got := codes(heir); !slices.Equal(got, wantCodes) {
					t.Errorf("%s gets the codes %v, want %v", heir.Name, got, wantCodes)
				}
			}
			if got := pictures(byFields); len(got) != 5 || !slices.Equal(got, pictures(owner)) {
				t.Errorf("the icons came back as %q", got)
			}
		})
	}
}
