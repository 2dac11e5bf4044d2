package clustertest

import (
	"errors"
	"fmt"
	"io"
	"os"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/twofold/twofold/e2e/harness"
)

// The variables that make a test binary a NATS server.
const (
	configVariable    = "TWOFOLD_TEST_NATS_CONFIG"
	advertiseVariable = "TWOFOLD_TEST_NATS_ADVERTISE"
)

// Main is [harness.Main] for a package that starts clusters. In a process that
// was started to be a NATS server, it never returns.
func Main(m *testing.M) int {
	if file := os.Getenv(configVariable); file != "" {
		if err := serve(file); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
		os.Exit(0)
	}
	return harness.Main(m)
}

// serve prints its addresses, and runs until the test closes its input or dies.
func serve(file string) error {
	options, err := server.ProcessConfigFile(file)
	if err != nil {
		return err
	}
	options.Cluster.Advertise = os.Getenv(advertiseVariable)
	s, err := server.NewServer(options)
	if err != nil {
		return err
	}
	s.ConfigureLogger()
	s.Start()
	if !s.ReadyForConnections(time.Minute) {
		return errors.New("the NATS server did not start")
	}
	fmt.Println(s.Addr(), s.ClusterAddr())
	_, err = io.Copy(io.Discard, os.Stdin)
	return err
}
