package importer_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twofold/twofold/platform/importer"
	"github.com/twofold/twofold/platform/otp"
)

// samples holds public exports of the real apps, beside the repository.
const samples = "../../../shared/samples"

type sample struct {
	File, Password string
	Accounts       []otp.Account
	Unsupported    int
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
	for _, s := range all {
		t.Run(s.File, func(t *testing.T) {
			s.check(t, read(t, load(t, filepath.Join(samples, s.File)), s.Password))
		})
	}
}

func (s sample) check(t *testing.T, result importer.Result) {
	t.Helper()
	var got []otp.Account
	unsupported := result.Skipped
	for _, entry := range result.Entries {
		if !entry.Broken() {
			got = append(got, entry.Account)
		} else if !strings.Contains(entry.Problem, "is missing") {
			unsupported++
		}
	}
	if len(got) != len(s.Accounts) || unsupported != s.Unsupported {
		t.Fatalf("got %d accounts and %d unsupported, want %d and %d: %+v", len(got), unsupported, len(s.Accounts), s.Unsupported, result)
	}
	for i, want := range s.Accounts {
		want.Name = cmp.Or(want.Name, want.Service) // the API has no account without a name
		wantKey, err := want.Key()
		gotKey, _ := got[i].Key()
		if want.Secret = got[i].Secret; err != nil || got[i] != want || !bytes.Equal(gotKey, wantKey) {
			t.Errorf("account %d:\n got %+v, key %x\nwant %+v, key %x", i, got[i], gotKey, want, wantKey)
		}
	}
}

func load(t testing.TB, path string) []byte {
	t.Helper()
	raw, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return raw
}

func read(t *testing.T, raw []byte, password string) importer.Result {
	t.Helper()
	result, err := importer.Read(t.Context(), raw, password)
	if err != nil {
		t.Fatal(err)
	}
	return result
}
