package proof

import (
	"slices"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
)

func TestAPredictedHeaderIsWhatParsingGives(t *testing.T) {
	var tip eventlog.Tip
	for i := range 4 {
		header := tip.Next(time.Date(2030, 1, 1, 0, 0, i, 1000*i, time.UTC))
		header.State = i%2 == 1
		draft, err := eventlog.MACKey("key").Encode(header, nil)
		if err != nil {
			t.Fatal(err)
		}
		commit, predicted := predict(tip, draft.Bytes)
		if !predicted {
			t.Fatalf("%s was not recognised, so verifying is slow", draft.Bytes)
		}
		for at := range draft.Bytes {
			flipped := slices.Clone(draft.Bytes)
			flipped[at] ^= 1
			for _, line := range [][]byte{draft.Bytes, draft.Bytes[:at], flipped} {
				quick, predicted := predict(tip, line)
				parsed, err := eventlog.Parse(eventlog.Stored{Position: draft.Position, Bytes: line})
				if predicted && (err != nil || quick.Header != parsed.Header || quick.Hash != parsed.Hash) {
					t.Fatalf("%s was predicted as %+v, but parses as %+v (%v)", line, quick.Header, parsed.Header, err)
				}
			}
		}
		tip = commit.Tip()
	}
}
