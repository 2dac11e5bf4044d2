package memlog_test

import (
	"testing"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/logtest"
	"github.com/twofold/twofold/platform/eventlog/memlog"
)

func TestConformance(t *testing.T) {
	logtest.Run(t, func(*testing.T) eventlog.Backend { return memlog.New() })
}
