package route_test

import (
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"testing"
	"time"

	"github.com/twofold/twofold/services/edge/route"
)

func TestADownloadDropsAReaderWhoTakesNothing(t *testing.T) {
	dropped := make(chan error, 1)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		out, chunk := route.NewDownload(w, 50*time.Millisecond, "text/plain", ""), make([]byte, 1<<20)
		var err error
		for err == nil {
			_, err = out.Write(chunk)
		}
		dropped <- err
	}))
	defer server.Close()
	conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", server.Listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	if _, err := io.WriteString(conn, "GET / HTTP/1.1\r\nHost: twofold\r\n\r\n"); err != nil {
		t.Fatal(err)
	}
	if err := <-dropped; !errors.Is(err, os.ErrDeadlineExceeded) {
		t.Errorf("the download ended with %v, want its deadline", err)
	}
}
