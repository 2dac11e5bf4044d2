package twofauthtest

import (
	"os"
	"syscall"
	"testing"
)

const nobody = 65534

// handOver gives a file to the user that servers run as, and returns how to
// start one. Neither server runs as root, or outlives a test that crashes.
func handOver(t testing.TB, path string) *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	if os.Geteuid() == 0 {
		check(t, os.Chown(path, nobody, nobody))
		attributes.Credential = &syscall.Credential{Uid: nobody, Gid: nobody}
	}
	return attributes
}
