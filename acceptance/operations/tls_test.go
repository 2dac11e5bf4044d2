package operations_test

import (
	"crypto/x509"
	"encoding/pem"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/twofold/twofold/internal/natstest"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestTheClusterWithTLS(t *testing.T) {
	t.Parallel()
	donor := httptest.NewTLSServer(nil) // for its certificate, which names 127.0.0.1
	donor.Close()
	key, err := x509.MarshalPKCS8PrivateKey(donor.TLS.Certificates[0].PrivateKey)
	must(t, err)
	save := func(kind string, content []byte) string {
		path := filepath.Join(t.TempDir(), "file.pem")
		must(t, os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: content}), 0o600))
		return path
	}
	certificate := save("CERTIFICATE", donor.Certificate().Raw)
	url := natstest.Cluster(t, "../../deploy/nats/cluster-tls.conf", map[string]string{
		"NATS_TLS_CERT": strconv.Quote(certificate), "NATS_TLS_KEY": strconv.Quote(save("PRIVATE KEY", key)),
	})

	server := twofoldtest.New(t, with("NATS_URL", url, "NATS_USER", "twofold", "NATS_PASSWORD", natstest.Password))
	refusesToStart(t, server, "NATS_URL", "certificate")
	server.Env["NATS_CA"] = certificate
	server.Restart()
	server.Register("Ada").Get("/api/v1/user").Want(200)
}
