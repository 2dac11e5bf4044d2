//go:build !linux

package twofauthtest

import (
	"syscall"
	"testing"
)

// handOver does nothing: outside Linux, servers run as whoever runs the test.
func handOver(testing.TB, string) *syscall.SysProcAttr { return nil }
