package imports_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/platform/otp"
)

// samples holds public exports of the real apps, beside the repository.
const samples = "../../../shared/samples"

type sample struct {
	File, Password string
	Accounts       []otp.Account
}

func TestPublicSamples(t *testing.T) {
	index, err := os.ReadFile(filepath.Join(samples, "expected.json"))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("there is no ../shared/samples beside the repository")
	}
	var all []sample
	if err = errors.Join(err, json.Unmarshal(index, &all)); err != nil || len(all) == 0 {
		t.Fatalf("%d samples, %v", len(all), err)
	}
	server, _ := start(t)
	for i, s := range all {
		t.Run(s.File, func(t *testing.T) { s.check(t, server.In(t).Register(fmt.Sprintf("Cy%d", i))) })
	}
}

func (s sample) check(t *testing.T, user *apiclient.Person) {
	data, form := fixture(t, filepath.Join(samples, s.File)), url.Values{"password": {s.Password}, "withSecret": {"1"}}
	all := spelledAlike(t, s.Accounts)
	var distinct []otp.Account
	for _, account := range all {
		if !slices.ContainsFunc(distinct, func(other otp.Account) bool {
			other.Period, other.Counter = account.Period, account.Counter
			return other == account
		}) {
			distinct = append(distinct, account)
		}
	}

	// Encrypted files are opened once, since that takes seconds for some.
	if s.Password == "" {
		if got := spelledAlike(t, accountsIn(t, user.Upload(preview, "file", data, form))); !slices.Equal(got, all) {
			t.Errorf("previewed %+v, want %+v", got, all)
		}
	}
	user.Upload(save, "file", data, form).Want(http.StatusOK).
		Has("imported", strconv.Itoa(len(distinct))).Has("duplicates", strconv.Itoa(len(all)-len(distinct)))
	if got := spelledAlike(t, accountsIn(t, user.Get(accounts+"?withSecret=1"))); !slices.Equal(got, distinct) {
		t.Errorf("saved %+v, want %+v", got, distinct)
	}
}

// spelledAlike respells secrets from their bytes, and names the unnamed as the API must.
func spelledAlike(t *testing.T, list []otp.Account) (respelled []otp.Account) {
	for _, account := range list {
		key, err := account.Key()
		if err != nil {
			t.Fatal(err)
		}
		account.Secret, account.Name = otp.EncodeSecret(key), cmp.Or(account.Name, account.Service)
		respelled = append(respelled, account)
	}
	return respelled
}
