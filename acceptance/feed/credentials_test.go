package feed_test

import (
	"bytes"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

// owned is all that the server holds in JetStream, in a form that can be compared.
func owned(t *testing.T, s *twofoldtest.Server) (summary []string) {
	t.Helper()
	s.Settle()
	streams := s.Storage.Bus.JetStream.ListStreams(t.Context())
	for info := range streams.Info() {
		config, err := json.Marshal(info.Config)
		must(t, err)
		if info.Config.Name != "TWOFOLD_CURSORS" { // which moves by itself
			summary = append(summary, fmt.Sprint(string(config), info.Created, info.State.Msgs, info.State.LastSeq))
		}
	}
	must(t, streams.Err())
	slices.Sort(summary)
	return summary
}

func TestConsumerCredentialsReadTheirDurableAndNothingElse(t *testing.T) {
	t.Parallel()
	s := twofoldtest.Start(t, listening())
	ada := s.Register("ada")
	mine, other := newReader(t, ada.Client), newReader(t, ada.Client)
	before := owned(t, s)
	refusals := make(chan error, 100)
	conn := mine.connect(nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { refusals <- err }))
	refused := func(subject string) {
		t.Helper()
		if err := receive(t, refusals); !errors.Is(err, nats.ErrPermissionViolation) || !strings.Contains(err.Error(), subject) {
			t.Fatalf("%s: got %v", subject, err)
		}
	}

	forbidden := []string{
		"twofold.events.user.promoted", "$JS.API.INFO", "$JS.API.STREAM.LIST", "$JS.API.STREAM.CREATE.MINE", "$SYS.REQ.SERVER.PING",
		"$JS.API.CONSUMER.MSG.NEXT.TWOFOLD_EVENTS." + other.durable,
		"$JS.API.CONSUMER.INFO.TWOFOLD_EVENTS." + other.durable,
		"$JS.API.CONSUMER.DELETE.TWOFOLD_EVENTS." + other.durable,
		"$JS.API.CONSUMER.DELETE.TWOFOLD_EVENTS." + mine.durable,
		"$JS.ACK.TWOFOLD_EVENTS." + other.durable + ".1.1.1.1.0",
	}
	var stored []string // a subject that each stream would keep
	for info := range s.Storage.Bus.JetStream.ListStreams(t.Context()).Info() {
		stored = append(stored, strings.NewReplacer("*", "x", ">", "x").Replace(info.Config.Subjects[0]))
		for _, verb := range []string{"STREAM.INFO", "STREAM.MSG.GET", "DIRECT.GET", "CONSUMER.CREATE", "STREAM.SNAPSHOT", "STREAM.UPDATE", "STREAM.PURGE", "STREAM.MSG.DELETE", "STREAM.DELETE"} {
			forbidden = append(forbidden, "$JS.API."+verb+"."+info.Config.Name)
		}
	}
	if len(stored) < 4 {
		t.Fatalf("want at least the log, keys, sessions and feed, got %v", stored)
	}
	for _, subject := range slices.Concat(forbidden, stored) {
		must(t, conn.PublishRequest(subject, conn.NewInbox(), []byte(`{"seq":1}`)))
		refused(subject)
	}
	for _, subject := range []string{">", "twofold.>", "$JS.>", "$SYS.>"} {
		_, err := conn.SubscribeSync(subject)
		must(t, err)
		refused(subject)
	}

	// What it may ask for, it may not have answered into a stream.
	for _, subject := range stored {
		must(t, conn.PublishRequest("$JS.API.CONSUMER.INFO.TWOFOLD_EVENTS."+mine.durable, subject, nil))
		must(t, conn.PublishRequest("$JS.API.CONSUMER.MSG.NEXT.TWOFOLD_EVENTS."+mine.durable, subject, []byte(`{"no_wait":true}`)))
	}
	msg, err := mine.bind(conn).Next()
	must(t, err)
	for _, subject := range stored {
		must(t, conn.PublishRequest(msg.Reply(), subject, []byte("+WPI")))
	}
	must(t, msg.DoubleAck(t.Context()))

	// Nor does it overhear the replies to others.
	overheard, err := conn.SubscribeSync("_INBOX.>")
	must(t, err)
	must(t, conn.Flush())
	same(t, other.read(len(logged(s))), logged(s))
	same(t, owned(t, s), before)
	must(t, conn.Flush())
	if count, _, _ := overheard.Pending(); count > 0 {
		t.Errorf("it overheard %d messages", count)
	}
}

func TestRevokedCredentialsStopWorking(t *testing.T) {
	t.Parallel()
	s := twofoldtest.Start(t, listening())
	ada, bo := s.Register("ada"), s.Register("bo")
	leaver, stayer := newReader(t, ada.Client), newReader(t, ada.Client)
	closed := make(chan struct{})
	leaver.connect(nats.ClosedHandler(func(*nats.Conn) { close(closed) }))
	staying := stayer.connect()
	ada.Get("/api/v1/consumers").Has("#.connections", "[1,1]").Lacks("0.password")

	bo.Delete(leaver.path).Want(403)
	ada.Delete(leaver.path).Want(204)
	ada.Delete(leaver.path).Want(404)
	receive(t, closed)
	stayer.bind(staying)
	if _, err := s.Storage.Bus.JetStream.Consumer(t.Context(), events.FeedStream, leaver.durable); !errors.Is(err, jetstream.ErrConsumerNotFound) {
		t.Errorf("its durable: %v", err)
	}
	for range 2 {
		for _, login := range [][2]string{{leaver.user, leaver.password}, {stayer.user, leaver.password}, {stayer.user, ""}, {"twofold", ""}, {"twofold", stayer.password}, {}} {
			if _, err := nats.Connect(stayer.url(), nats.UserInfo(login[0], login[1]), nats.Timeout(time.Minute)); !errors.Is(err, nats.ErrAuthorization) {
				t.Errorf("connecting as %q: %v", login[0], err)
			}
		}
		s.Restart()
	}
	s.NeverStoredPlain(stayer.password, "Directory sync")
	if log := s.Logged(); strings.Contains(log, "cid:") || strings.Contains(log, "level=ERROR") {
		t.Errorf("strangers wrote to the log:\n%s", log)
	}
}

func TestConsumersNeedTheEmbeddedServerToListen(t *testing.T) {
	t.Parallel()
	named := apiclient.Fields{"name": "Directory sync"}
	s := twofoldtest.Start(t)
	ada := s.Register("ada")
	ada.Post("/api/v1/consumers", named).Want(400).Says("NATS_LISTEN")

	taken, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	defer func() { _ = taken.Close() }()
	s.Stop()
	s.Env["NATS_LISTEN"] = taken.Addr().String()
	if err := s.TryStart(); err == nil || !strings.Contains(err.Error(), "NATS_LISTEN") {
		t.Fatalf("starting on a port in use: %v", err)
	}
	s.Env["NATS_LISTEN"], s.Env["NATS_LISTEN_URL"] = "0", "tls://feed.example.org:4222"
	s.Restart()
	for _, name := range []string{" ", "two\nlines", strings.Repeat("é", 101)} {
		ada.Post("/api/v1/consumers", apiclient.Fields{"name": name}).Refuses("name")
	}
	ada.Post("/api/v1/consumers", named).Want(201).Has("url", `"tls://feed.example.org:4222"`)
}

func TestConsumersConnectOverTLS(t *testing.T) {
	t.Parallel()
	borrowed := httptest.NewTLSServer(nil) // for its certificate, which names 127.0.0.1
	borrowed.Close()
	key, err := x509.MarshalPKCS8PrivateKey(borrowed.TLS.Certificates[0].PrivateKey)
	must(t, err)
	certificateFile, keyFile := filepath.Join(t.TempDir(), "cert.pem"), filepath.Join(t.TempDir(), "key.pem")
	must(t, os.WriteFile(certificateFile, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: borrowed.Certificate().Raw}), 0o600))

	s := twofoldtest.New(t, listening(), twofoldtest.Env("NATS_LISTEN_CERT", certificateFile), twofoldtest.Env("NATS_LISTEN_KEY", keyFile))
	if err := s.TryStart(); err == nil || !strings.Contains(err.Error(), "NATS_LISTEN_KEY") {
		t.Fatalf("starting without the key: %v", err)
	}
	must(t, os.WriteFile(keyFile, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), 0o600))
	s.Restart()
	r := newReader(t, s.Register("ada").Client)
	same(t, r.read(len(logged(s)), nats.RootCAs(certificateFile)), logged(s))

	plain, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(r.url(), "tls://"))
	must(t, err)
	defer func() { _ = plain.Close() }()
	_, err = fmt.Fprintf(plain, "CONNECT {\"user\":%q,\"pass\":%q}\r\nPING\r\n", r.user, r.password)
	must(t, err)
	if answer, _ := io.ReadAll(plain); bytes.Contains(answer, []byte("PONG")) {
		t.Error("it was let in without TLS")
	}
}
