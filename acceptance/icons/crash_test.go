package icons_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/settings"
)

// lastWord is the toggle of a switch. The writer decides it after the pictures
// are copied and before anything is recorded, and it then calls before.
type lastWord struct {
	settings.ToggleSetting
	before func()
}

func (c lastWord) Decide(m state.Moment) ([]events.Event, error) {
	c.before()
	return c.ToggleSetting.Decide(m)
}

// copyFiles takes the image that a crash would leave of a running server's data.
func copyFiles(from, to string) error {
	return filepath.WalkDir(from, func(path string, entry fs.DirEntry, err error) error {
		var content []byte
		// The history index is rebuilt, and cannot be copied while it is written.
		if err == nil && entry.Type().IsRegular() && !strings.HasPrefix(entry.Name(), "history.db") {
			if content, err = os.ReadFile(path); err == nil {
				target := filepath.Join(to, strings.TrimPrefix(path, from))
				err = errors.Join(os.MkdirAll(filepath.Dir(target), 0o700), os.WriteFile(target, content, 0o600))
			}
		}
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		return err
	})
}

// withIcons starts a site whose icons are in their home store only.
func withIcons(t *testing.T, on bool) (s *site, names []string) {
	s = start(t)
	s.ada.Set(inDatabase, on)
	for shade := range uint8(3) {
		name, _ := attached(s.bo, drawing(shade))
		names = append(names, name)
	}
	if on {
		s.emptyFolder()
	}
	return s, names
}

// recovers expects the setting to be on or off, and its store alone to hold every icon.
func (s *site) recovers(on bool, names []string) {
	s.T.Helper()
	s.Operator().Get("/api/v1/settings/"+inDatabase).Has("value", strconv.FormatBool(on))
	s.round()
	if on {
		s.emptyFolder()
	}
	for i, name := range names {
		s.serves(name, drawing(uint8(i)))
	}
	s.keepsOnly(names...)
}

func TestACrashBeforeTheSwitchIsRecordedLosesNoIcon(t *testing.T) {
	t.Parallel()
	for _, on := range []bool{true, false} {
		t.Run(fmt.Sprintf("to %t", on), func(t *testing.T) {
			t.Parallel()
			s, names := withIcons(t, !on)
			s.Settle()
			crashed := prepare(t)
			var copyErr error
			toggle := lastWord{settings.ToggleSetting{Setting: inDatabase, Enabled: on}, func() {
				copyErr = errors.Join(os.RemoveAll(string(crashed.Data)), copyFiles(string(s.Data), string(crashed.Data)))
			}}
			must(t, s.service.Switch(t.Context(), state.Operator, on, toggle))
			must(t, copyErr)
			if files, _ := os.ReadDir(crashed.Data.Icons()); len(files) != len(names) {
				t.Fatalf("%d files were there when the switch was to be recorded, want %d", len(files), len(names))
			}

			crashed.Restart()
			crashed.recovers(!on, names)
		})
	}
}

// Recording the setting with nothing copied is worse than any crash can be.
func TestACrashAfterTheSwitchIsRecordedLosesNoIcon(t *testing.T) {
	t.Parallel()
	for _, on := range []bool{true, false} {
		t.Run(fmt.Sprintf("to %t", on), func(t *testing.T) {
			t.Parallel()
			s, names := withIcons(t, !on)
			must(t, s.Writer.Run(t.Context(), state.Operator, settings.ToggleSetting{Setting: inDatabase, Enabled: on}))

			s.Restart()
			s.recovers(on, names)
		})
	}
}
