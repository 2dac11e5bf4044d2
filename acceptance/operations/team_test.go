package operations_test

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/internal/natstest"
	"github.com/twofold/twofold/internal/ramdir"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/eventlog/esdblog/esdbtest"
	"github.com/twofold/twofold/platform/eventlog/natslog"
)

const (
	accounts = "/api/v1/twofaccounts"
	seed     = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"
)

// team is Ada, who shares an account that has an icon with Bo; Cy has left.
type team struct {
	server     *twofoldtest.Server
	ada, bo    *apiclient.Client
	boID       int64
	code, icon string
}

func newTeam(t *testing.T, server *twofoldtest.Server) team {
	ada := server.Register("Ada")
	bo, cy := server.Register("Bo"), ada.Create("Cy", false)
	ada.Patch(bo.Path("/promote"), apiclient.Fields{"is_admin": true}).Want(200)
	ada.Set("enableSharing", true)
	ada.Delete(cy.Path("")).Want(204)

	var drawn bytes.Buffer
	must(t, png.Encode(&drawn, image.NewGray(image.Rect(0, 0, 8, 8))))
	icon := ada.Upload("/api/v1/icons", "icon", drawn.Bytes(), nil).Want(201).At("filename").String()
	account := addAccount(ada.Client, apiclient.Fields{"icon": icon})
	ada.Post(account+"/shares", apiclient.Fields{"user_ids": []int64{bo.ID}}).Want(201)
	return team{server: server, ada: ada.Script(), bo: bo.Script(), boID: bo.ID, code: account + "/otp", icon: "/storage/icons/" + icon}
}

func addAccount(owner *apiclient.Client, more apiclient.Fields) (path string) {
	owner.T.Helper()
	form := apiclient.Fields{"service": "Forge", "account": "ops", "otp_type": "totp", "secret": seed}
	maps.Copy(form, more)
	return accounts + "/" + owner.Post(accounts, form).Want(201).At("id").String()
}

// on returns the same people, with the same tokens, at another server.
func (tm team) on(server *twofoldtest.Server) team {
	for _, client := range []**apiclient.Client{&tm.ada, &tm.bo} {
		*client = server.Bearer(strings.TrimPrefix((*client).Header.Get("Authorization"), "Bearer "))
	}
	tm.server = server
	return tm
}

// answers is what the team sees of users, codes, icons and the checkpoint key.
func (tm team) answers() []string {
	tm.server.T.Helper()
	return []string{
		tm.ada.Get("/api/v1/users").Want(200).At("#.{id,name,email,is_admin}").Raw,
		tm.bo.Get(tm.code).Want(200).At("password").String(),
		string(tm.server.Get(tm.icon).Want(200).Body),
		string(tm.ada.Get("/api/v1/history/key").Want(200).Body),
	}
}

func (tm team) wantAnswers(want []string) {
	tm.server.T.Helper()
	if got := tm.answers(); !slices.Equal(got, want) {
		tm.server.T.Fatalf("the answers are\n%q\nand were\n%q", got, want)
	}
}

func feedLength(t *testing.T, server *twofoldtest.Server) int {
	t.Helper()
	server.Settle()
	stream, err := server.Storage.Bus.JetStream.Stream(t.Context(), events.FeedStream)
	must(t, err)
	return int(stream.CachedInfo().State.Msgs)
}

func TestTheMainStoryOnEventStoreDB(t *testing.T) {
	t.Parallel()
	store := esdbtest.Start(t)
	shared := with("EVENTSTORE_URL", store.URL(), "NATS_URL", natstest.Start(t), "APP_KEY", newMaster())
	first, second := twofoldtest.Start(t, shared), twofoldtest.Start(t, shared)
	second.Clock.Advance(first.Clock.Since(second.Clock.Now()))
	tm := newTeam(t, first)
	before := tm.answers()
	tm.on(second).wantAnswers(before)
	if _, err := first.Storage.Bus.JetStream.Stream(t.Context(), natslog.Stream); !errors.Is(err, jetstream.ErrStreamNotFound) {
		t.Errorf("there is a log in NATS too (%v)", err)
	}

	store.Stop()
	tm.bo.Get(tm.code).Want(503).Lacks("password")
	first.Get("/up").Want(200)
	store.Resume()
	await.Until(t, "the node is ready again", func() bool { return first.Get("/ready").Status == 200 })
	tm.wantAnswers(before)
	// Nobody asks the second node anything, so only its subscription can tell it.
	await.Until(t, "the other node hears of it", func() bool { return second.Storage.Log.Known() >= first.Storage.Log.Known() })

	first.Restart()
	tm.wantAnswers(before)
	first.Operator().Get("/operator/verify").Want(200).Has("events", strconv.Itoa(feedLength(t, first)))
}

func TestLostReadModelsRebuildThemselves(t *testing.T) {
	t.Parallel()
	feedOf := func(data datadir.Dir) string {
		return filepath.Join(data.NATS(), "jetstream", "$G", "streams", events.FeedStream)
	}
	halve := func(path string) error {
		info, err := os.Stat(path)
		if err != nil {
			return err
		}
		return os.Truncate(path, info.Size()/2)
	}
	for name, harm := range map[string]func(datadir.Dir) error{
		"the index is deleted":   func(data datadir.Dir) error { return os.Remove(data.History()) },
		"the index is truncated": func(data datadir.Dir) error { return halve(data.History()) },
		"the feed is deleted":    func(data datadir.Dir) error { return os.Rename(feedOf(data), filepath.Join(ramdir.New(t), "feed")) },
		"the feed is truncated":  func(data datadir.Dir) error { return halve(filepath.Join(feedOf(data), "msgs", "1.blk")) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := twofoldtest.Start(t)
			tm := newTeam(t, server)
			history, length := tm.ada.Get("/api/v1/events").Want(200).At("events").Raw, feedLength(t, server)
			server.Stop()
			must(t, harm(server.Data))

			server.Restart()
			if got := feedLength(t, server); got != length {
				t.Errorf("the feed has %d events, and had %d", got, length)
			}
			tm.ada.Get("/api/v1/events").Want(200).Has("events", history)
		})
	}
}
