package proof_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/proof"
)

// chain returns count commits as lines, and the link of each.
func chain(t testing.TB, count int) (lines [][]byte, links []eventlog.Link) {
	record := fmt.Appendf(nil, `{"type":"twofold.code.revealed","actor":"user/1","data":{"accounts":[1]},"client":{"key":"K","ciphertext":"%s"}}`, strings.Repeat("A", 200))
	var tip eventlog.Tip
	for i := range count {
		header := tip.Next(time.Date(2030, 1, 1, 0, 0, i, 0, time.UTC))
		header.State = i%3 == 0
		draft, err := eventlog.MACKey("key").Encode(header, [][]byte{record})
		if err != nil {
			t.Fatal(err)
		}
		commit, err := eventlog.Parse(eventlog.Stored{Position: draft.Position, Bytes: draft.Bytes})
		if err != nil {
			t.Fatal(err)
		}
		tip = commit.Tip()
		lines, links = append(lines, draft.Bytes), append(links, tip.Link)
	}
	return lines, links
}

func export(lines ...[]byte) []byte { return append(bytes.Join(lines, []byte("\n")), '\n') }

func TestASoundExportSaysHowMuchLiesAfterTheCheckpoint(t *testing.T) {
	lines, links := chain(t, 5)
	plain := export(lines...)
	want := proof.Report{Checkpoint: links[2], Time: time.Date(2030, 1, 1, 0, 0, 2, 0, time.UTC), Commits: 5, After: 2}
	for name, saved := range map[string][]byte{
		"as written":        plain,
		"no last line end":  bytes.TrimSpace(plain),
		"saved on Windows":  append([]byte("\ufeff"), bytes.ReplaceAll(plain, []byte("\n"), []byte("\r\n"))...),
		"blank lines after": append(slices.Clone(plain), "\n\n"...),
	} {
		if got, err := proof.Verify(t.Context(), bytes.NewReader(saved), links[2]); err != nil || got != want {
			t.Errorf("%s: got %+v (%v), want %+v", name, got, err, want)
		}
	}
}

func TestEveryChangedByteIsNoticed(t *testing.T) {
	lines, links := chain(t, 3)
	sound := export(lines...)
	for i := range sound {
		for _, flip := range []byte{0x01, 0x20} {
			changed := slices.Clone(sound)
			changed[i] ^= flip
			if _, err := proof.Verify(t.Context(), bytes.NewReader(changed), links[2]); err == nil {
				t.Fatalf("byte %d was changed, and the export still verified", i)
			}
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	l, links := chain(t, 5)
	rewritten, _ := chain(t, 5)
	for name, test := range map[string]struct {
		export []byte
		says   string
	}{
		"altered":       {export(l[0], bytes.Replace(l[1], []byte("user/1"), []byte("user/2"), 1), l[2], l[3]), "position 2"},
		"a gap":         {export(l[0], l[2], l[3]), "commit 2 is missing"},
		"no start":      {export(l[1:]...), "commit 1 is missing"},
		"reordered":     {export(l[0], l[2], l[1], l[3]), "commit 2 is missing or out of order"},
		"repeated":      {export(l[0], l[1], l[1], l[2], l[3]), "commit 3 is missing or out of order"},
		"truncated":     {export(l[:3]...), "ends at position 3, but the checkpoint is of position 4"},
		"cut in a line": {export(l[0], l[1][:400]), "commit 2 is cut short"},
		"empty":         {nil, "ends at position 0"},
		"rewritten":     {export(rewritten...), "commit 4 is not the one that the checkpoint names"},
		"a foreign end": {export(l[0], l[1], l[2], l[3], rewritten[4]), "intact up to the checkpoint at position 4, but not after it"},
		"a blank line":  {export(l[0], nil, l[1], l[2], l[3]), "position 2"},
		"another file":  {[]byte("<html>\n"), "not an export"},
		"endless line":  {bytes.Repeat([]byte("x"), 2<<20), "not an export"},
	} {
		if _, err := proof.Verify(t.Context(), bytes.NewReader(test.export), links[3]); err == nil || !strings.Contains(err.Error(), test.says) {
			t.Errorf("%s: got %v, want it to say %q", name, err, test.says)
		}
	}
}

func TestACheckpointOpensOnlyUnchangedAndWithItsKey(t *testing.T) {
	signer, err := proof.NewSigner([32]byte{1})
	other, otherErr := proof.NewSigner([32]byte{2})
	if err := errors.Join(err, otherErr); err != nil {
		t.Fatal(err)
	}
	head := eventlog.Link{Position: 12, Hash: eventlog.Hash{7}}
	signed, err := signer.Sign(head)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := proof.Open(strings.TrimSpace(signed), " "+signer.VerifierKey()+"\n"); err != nil || got != head {
		t.Errorf("opened %v (%v), want %v", got, err, head)
	}
	for want, given := range map[error][2]string{
		proof.ErrForged:        {strings.Replace(signed, "\n12\n", "\n11\n", 1), signer.VerifierKey()},
		proof.ErrOtherKey:      {signed, other.VerifierKey()},
		proof.ErrBadKey:        {signed, "key.txt"},
		proof.ErrBadCheckpoint: {signer.VerifierKey(), signer.VerifierKey()},
	} {
		if _, err := proof.Open(given[0], given[1]); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func BenchmarkVerify(b *testing.B) {
	const commits = 20_000
	lines, links := chain(b, commits)
	whole := export(lines...)
	for b.Loop() {
		if _, err := proof.Verify(b.Context(), bytes.NewReader(whole), links[commits-1]); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(commits*b.N)/b.Elapsed().Seconds(), "commits/s")
}
