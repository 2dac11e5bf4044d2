//go:build bench

// Package bench_test measures the built binary, each figure beside its baseline
// in the same run, and prints the table of docs/performance.md. A missed target
// is reported, not failed; a wrong answer fails.
package bench_test

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/twofold/twofold/e2e/clustertest"
	"github.com/twofold/twofold/internal/apiclient"
)

func TestMain(m *testing.M) {
	if dir := os.Getenv(bareVariable); dir != "" {
		fmt.Fprintln(os.Stderr, serveBare(dir))
		os.Exit(1)
	}
	status := clustertest.Main(m)
	removeTeams()
	printTable()
	os.Exit(status)
}

type fields = apiclient.Fields

var table []string

// report adds a row to the table.
func report(t *testing.T, work, measured, target string, met bool) {
	t.Helper()
	verdict := map[bool]string{true: "met", false: "**missed**"}[met]
	if target == "" {
		verdict = ""
	}
	row := fmt.Sprintf("| %s | %s | %s | %s |", work, measured, target, verdict)
	table = append(table, row)
	t.Log(row)
}

func reportTime(t *testing.T, work string, took, target time.Duration) {
	t.Helper()
	report(t, work, short(took), "under "+short(target), took < target)
}

func reportMemory(t *testing.T, work string, megabytes, target int) {
	t.Helper()
	report(t, work, fmt.Sprintf("%d MB", megabytes), fmt.Sprintf("under %d MB", target), megabytes < target)
}

func short(d time.Duration) string {
	if d >= time.Second {
		return fmt.Sprintf("%.3g s", d.Seconds())
	}
	return fmt.Sprintf("%.3g ms", d.Seconds()*1000)
}

func perSecond(rate float64) string { return humanize.Comma(int64(rate)) + "/s" }

func printTable() {
	fmt.Printf("\n%s, %s/%s, %d cores\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	fmt.Printf("| Work | Measured | Target | |\n|---|---|---|---|\n%s\n\n", strings.Join(table, "\n"))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
