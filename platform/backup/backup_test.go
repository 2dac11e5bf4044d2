package backup_test

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"filippo.io/age"

	"github.com/twofold/twofold/platform/backup"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/iconstore"
	"github.com/twofold/twofold/platform/keyring"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// fill writes a backup of that many commits, less any at the position skipped.
func fill(commits int, skipped eventlog.Position) func(io.Writer) error {
	return func(out io.Writer) error {
		root := keyring.NewKey()
		mac, w := root.Derive(keyring.CommitMAC), backup.NewWriter(out, keyring.NewKey(), root)
		var tip eventlog.Tip
		for range commits {
			draft, _ := eventlog.MACKey(mac[:]).Encode(tip.Next(time.Now()), nil)
			commit, err := eventlog.Parse(eventlog.Stored{Position: draft.Position, Bytes: draft.Bytes})
			if tip = commit.Tip(); err == nil && tip.Position != skipped {
				err = w.Commit(commit)
			}
			if err != nil {
				return err
			}
		}
		picture := []byte("a picture")
		return cmp.Or(
			w.Icon(backup.Icon{File: iconstore.Describe("a.png", picture), Picture: picture}),
			w.Finish(map[keyring.ID]keyring.Key{"ADA": keyring.NewKey()}, backup.Summary{Link: tip.Link}),
		)
	}
}

func TestAnyCutOrAlteredFileIsRefused(t *testing.T) {
	identity, err := age.GenerateX25519Identity()
	must(t, err)
	path := filepath.Join(t.TempDir(), "backup")
	_, err = backup.Create(t.Context(), path, []age.Recipient{identity.Recipient()}, fill(300, 0))
	must(t, err)
	whole, err := os.ReadFile(path)
	must(t, err)
	read := func(content []byte) error {
		must(t, os.WriteFile(path, content, 0o600))
		file, err := backup.Open(path, []age.Identity{identity})
		if err == nil {
			_, err = file.Read(t.Context(), backup.Visitor{})
		}
		return err
	}
	must(t, read(whole))
	refused := func(what string, at int, content []byte) {
		if err := read(content); !errors.Is(err, backup.ErrDamaged) && !errors.Is(err, backup.ErrNotBackup) && !errors.Is(err, backup.ErrWrongSecret) {
			t.Fatalf("%s at byte %d of %d: %v", what, at, len(whole), err)
		}
	}
	refused("a byte added", len(whole), append(slices.Clone(whole), 0))
	for at := len(whole) - 1; at >= 0; at -= 1 + at/8 {
		altered := slices.Clone(whole)
		altered[at] ^= 1
		refused("altered", at, altered)
		refused("cut", at, whole[:at])
	}
}

func TestABackupThatDoesNotReadBackLeavesNoFile(t *testing.T) {
	identity, err := age.GenerateX25519Identity()
	must(t, err)
	for _, skipped := range []eventlog.Position{2, 3} {
		folder := t.TempDir()
		_, err = backup.Create(t.Context(), filepath.Join(folder, "backup"), []age.Recipient{identity.Recipient()}, fill(3, skipped))
		if left, _ := os.ReadDir(folder); !errors.Is(err, backup.ErrDamaged) || len(left) > 0 {
			t.Errorf("without commit %d: %v, leaving %v", skipped, err, left)
		}
	}
}

func TestABackupSparesAFileThatAppearsMeanwhile(t *testing.T) {
	identity, err := age.GenerateX25519Identity()
	must(t, err)
	path := filepath.Join(t.TempDir(), "backup")
	_, err = backup.Create(t.Context(), path, []age.Recipient{identity.Recipient()}, func(out io.Writer) error {
		return cmp.Or(os.WriteFile(path, []byte("another"), 0o600), fill(1, 0)(out))
	})
	if kept, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), "already exists") || string(kept) != "another" {
		t.Errorf("got %v, and the file holds %.20q", err, kept)
	}
}

func TestANewerFormatSaysToUpgrade(t *testing.T) {
	if _, err := backup.Read(strings.NewReader("twofold backup 2\n"), backup.Visitor{}); err == nil || !strings.Contains(err.Error(), "upgrade") {
		t.Error(err)
	}
}

// The sample stands for backups that people have kept, so it is never replaced.
func TestFormatOneStaysReadable(t *testing.T) {
	sample, err := os.ReadFile("testdata/format-1")
	must(t, err)
	contents, err := backup.Read(bytes.NewReader(sample), backup.Visitor{})
	must(t, err)
	if _, hasKey := contents.Set.Keys["ADA"]; contents.Position != 3 || contents.Icons != 1 || !hasKey {
		t.Errorf("read %+v", contents.Summary)
	}
}
