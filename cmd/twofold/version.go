package main

import (
	"cmp"
	"runtime"
	"runtime/debug"

	"github.com/twofold/twofold/platform/eventlog"
)

// version is stamped in by the release build.
var version string

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && info.Main.Version != "(devel)" {
		return cmp.Or(info.Main.Version, "dev")
	}
	return cmp.Or(version, "dev")
}

type versionCommand struct{ jsonFlag }

func (v versionCommand) Run(c *console) error {
	if v.JSON {
		return printJSON(c, struct {
			Version string `json:"version"`
			Format  int    `json:"format"`
			Go      string `json:"go"`
		}{buildVersion(), eventlog.Format, runtime.Version()})
	}
	return c.printf("twofold %s (log format %d, %s)\n", buildVersion(), eventlog.Format, runtime.Version())
}
