// Package natstest runs NATS servers for a test, on loopback, as an operator's
// own would run.
package natstest

import (
	"encoding/json"
	"fmt"
	"maps"
	"net"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/twofold/twofold/internal/ramdir"
)

// Password is that of the user "twofold" on a [Cluster].
const Password = "7 made-up words"

const (
	routePassword = "1-more"
	routePrefix   = "nats://route:" + routePassword + "@"
)

// Start runs one server with JetStream until the test ends, and returns its
// URL. Each change is made to its options first.
func Start(t testing.TB, changes ...func(*server.Options)) string {
	t.Helper()
	options := &server.Options{Host: "127.0.0.1", Port: server.RANDOM_PORT, JetStream: true, StoreDir: ramdir.New(t)}
	for _, change := range changes {
		change(options)
	}
	return run(t, options).ClientURL()
}

// Cluster runs three servers from a configuration file in deploy/nats until
// the test ends, and returns their URLs as NATS_URL takes them.
func Cluster(t testing.TB, file string, variables map[string]string) string {
	t.Helper()
	var routes, urls []string
	for _, address := range freeAddresses(t, 3) {
		routes = append(routes, routePrefix+address)
	}
	listed, _ := json.Marshal(routes) // strings always encode
	for i, route := range routes {
		environment := map[string]string{
			"NATS_NAME":           fmt.Sprintf("nats-%d", i+1),
			"NATS_CLIENT_ADDRESS": `"127.0.0.1:-1"`,
			"NATS_ROUTE_ADDRESS":  strconv.Quote(strings.TrimPrefix(route, routePrefix)),
			"NATS_ROUTES":         string(listed),
			"NATS_STORE":          strconv.Quote(ramdir.New(t)),
			"NATS_PASSWORD":       strconv.Quote(Password),
			"NATS_ROUTE_PASSWORD": strconv.Quote(routePassword),
		}
		maps.Copy(environment, variables)
		urls = append(urls, run(t, Configure(t, file, environment)).ClientURL())
	}
	return strings.Join(urls, ",")
}

// configuring guards the process's environment, which parallel tests share.
var configuring sync.Mutex

// Configure reads a configuration file as a server with these variables would.
func Configure(t testing.TB, file string, environment map[string]string) *server.Options {
	t.Helper()
	configuring.Lock()
	defer configuring.Unlock()
	for name, value := range environment {
		if err := os.Setenv(name, value); err != nil {
			t.Fatal(err)
		}
		defer os.Unsetenv(name) //nolint:errcheck // the name was good enough to set
	}
	options, err := server.ProcessConfigFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return options
}

func run(t testing.TB, options *server.Options) *server.Server {
	t.Helper()
	options.NoSigs, options.NoLog = true, true
	s, err := server.NewServer(options)
	if err != nil {
		t.Fatal(err)
	}
	s.Start()
	t.Cleanup(func() { s.Shutdown(); s.WaitForShutdown() })
	if !s.ReadyForConnections(time.Minute) {
		t.Fatal("the NATS server did not start")
	}
	return s
}

func freeAddresses(t testing.TB, count int) (addresses []string) {
	t.Helper()
	for range count {
		listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		defer listener.Close() //nolint:errcheck // it was never used
		addresses = append(addresses, listener.Addr().String())
	}
	return addresses
}
