package format_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/jonboulle/clockwork"
	"github.com/tidwall/gjson"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/proof"
)

func TestAnArchiveHasEveryEventTypeOfItsVersion(t *testing.T) {
	forEachFormat(t, func(t *testing.T, f *fixture) {
		if missing := f.missingTypes(); len(missing) > 0 || len(f.Types) == 0 {
			t.Errorf("of %d types, the log lacks %v", len(f.Types), missing)
		}
		for _, known := range f.Types {
			if _, err := events.Lookup(known); err != nil {
				t.Error(err)
			}
		}
	})
}

func TestADataFolderOpens(t *testing.T) {
	forEachFormat(t, func(t *testing.T, f *fixture) {
		r := reopen(t, f)
		r.answersAsBefore()
		r.finishesWhatWasWaiting()
		r.letsEveryoneIn()
		r.givesThePublishedCodes()
		r.carriesOn()
	})
}

// What was derived or copied must not be all that is still understood.
func TestADataFolderOpensWithoutItsSpareCopies(t *testing.T) {
	t.Parallel()
	for name, spare := range map[string]string{
		"history index": "history.db", "icon files": "icons", "icon objects": "nats/jetstream/$G/streams/OBJ_TWOFOLD_ICONS",
	} {
		t.Run(name, func(t *testing.T) {
			forEachFormat(t, func(t *testing.T, f *fixture) {
				must(t, os.Rename(filepath.Join(f.path(dataFolder), spare), f.path("spare")))
				reopen(t, f).answersAsBefore()
			})
		})
	}
}

func TestABackupRestores(t *testing.T) {
	forEachFormat(t, func(t *testing.T, f *fixture) {
		s := newSite(t, now)
		s.restore(f)
		r := start(s, f)
		r.as[deesBrowser].Get(me).Want(401)
		r.as[deesBrowser].Post("/user/login", fields{"email": deesEmail, "password": deesPassword}).Want(200)
		r.answersAsBefore()
		r.letsEveryoneIn()
		r.givesThePublishedCodes()
		r.carriesOn()
	})
}

func TestAnAuditExportVerifiesOffline(t *testing.T) {
	forEachFormat(t, func(t *testing.T, f *fixture) {
		export := f.read(exportFile)
		report, err := f.verify(export)
		if last := f.Events[len(f.Events)-1].ID.Position; err != nil || report.Commits != last || report.After != 0 || !report.Time.Equal(now) {
			t.Errorf("the report is %+v (%v), want %d commits up to %v", report, err, last, now)
		}
		if _, err := f.verify(bytes.Replace(export, []byte("twofold.user.promoted"), []byte("twofold.user.demoted"), 1)); err == nil {
			t.Error("an altered export verifies too")
		}
	})
}

// verify checks an export by the archive's checkpoint and public key.
func (f *fixture) verify(export []byte) (proof.Report, error) {
	checkpoint, err := proof.Open(string(f.read(checkpointFile)), string(f.read(publicKeyFile)))
	must(f.t, err)
	return proof.Verify(f.t.Context(), bytes.NewReader(export), checkpoint)
}

func TestAnAccountsExportImports(t *testing.T) {
	forEachFormat(t, func(t *testing.T, f *fixture) {
		server := twofoldtest.New(t)
		server.Clock = clockwork.NewFakeClockAt(now)
		server.Restart()
		owner := server.Register("Ada")
		owner.Upload(accounts+"/import", "file", f.read(accountsFile), nil).Want(200).Has("imported", strconv.Itoa(len(published)))

		const lasting = "data.#.{otp_type,service,account,secret,digits,algorithm,period,counter,icon_mime,icon_file}"
		owner.Get(accounts+"/export?ids=1,2,3,4").Want(200).Has(lasting, gjson.GetBytes(f.read(accountsFile), lasting).Raw)
		for i, vector := range published {
			owner.Get(account(i+1, "/otp")).Want(200).Has("password", strconv.Quote(vector.code))
		}
	})
}
