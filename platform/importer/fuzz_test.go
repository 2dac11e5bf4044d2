package importer_test

import (
	"encoding/base64"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/importer"
)

func FuzzJSON(f *testing.F) { fuzzFiles(f, ".json") }
func FuzzCSV(f *testing.F)  { fuzzFiles(f, ".csv") }
func FuzzList(f *testing.F) { fuzzFiles(f, ".txt") }

func FuzzGoogle(f *testing.F) {
	f.Add([]byte("\x0a\x11\x0a\x03key\x12\x03ada\x1a\x01X\x30\x01\x38\x07\x18\x02\x20\x01\x28\x2a"))
	f.Fuzz(func(t *testing.T, payload []byte) {
		checkPromises(t, []byte("otpauth-migration://offline?data="+base64.StdEncoding.EncodeToString(payload)))
	})
}

func fuzzFiles(f *testing.F, suffix string) {
	f.Helper()
	for name := range fixtures {
		if strings.HasSuffix(name, suffix) {
			f.Add([]byte(fixture(f, name)))
		}
	}
	f.Fuzz(checkPromises)
}

// checkPromises holds for any input: a refusal, or entries that each either give a code or keep no secret.
func checkPromises(t *testing.T, file []byte) {
	result, err := importer.Read(t.Context(), file, password)
	if _, refused := errors.AsType[importer.Refusal](err); refused {
		return
	}
	if err != nil || result.Format == "" || len(result.Entries) == 0 {
		t.Fatalf("got %+v, %v", result, err)
	}
	for _, entry := range result.Entries {
		if entry.Broken() {
			if entry.Account.Secret != "" || entry.URI != "" {
				t.Fatalf("a broken entry keeps its secret: %+v", entry)
			}
			continue
		}
		again, err := entry.Account.NormalizeImported()
		if _, codeErr := entry.Account.Code(time.Unix(59, 0)); err != nil || codeErr != nil || again != entry.Account {
			t.Fatalf("%+v: %v, %v", entry, err, codeErr)
		}
	}
}
