package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/twofold/twofold/internal/twofoldtest"
)

// outcome is what a command line left behind.
type outcome struct {
	t              *testing.T
	line           string
	status         int
	stdout, stderr string
}

func twofold(t *testing.T, line string) outcome {
	var stdout, stderr strings.Builder
	status := run(t.Context(), strings.Fields(line), &stdout, &stderr)
	return outcome{t, line, status, stdout.String(), stderr.String()}
}

// want expects a status, and texts where that status puts them.
func (o outcome) want(status int, texts ...string) {
	o.t.Helper()
	said := o.stderr
	if status == exitDone {
		said = o.stdout
	}
	if o.status != status || slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(said, text) }) {
		o.t.Errorf("twofold %s: want status %d and %q, got %d:\n%s%s", o.line, status, texts, o.status, o.stdout, o.stderr)
	}
}

func TestHelpIsWherePeopleLookForIt(t *testing.T) {
	for _, line := range []string{"--help", "-h", "help"} {
		twofold(t, line).want(exitDone, "Run the server.", "users recover")
	}
	twofold(t, "help audit log").want(exitDone, "--follow")
	twofold(t, "backup --help").want(exitDone, "BACKUP_PASSPHRASE_FILE")
	twofold(t, "--version").want(exitDone, "log format 1")
	twofold(t, "").want(exitUsage, "Run the server.", "users recover")
	twofold(t, "audit").want(exitUsage, "audit verify")
	twofold(t, "serv").want(exitUsage, `did you mean`, "see twofold --help")
	twofold(t, "audit log --colour").want(exitUsage, "unknown flag --colour", "see twofold audit log --help")
	twofold(t, "backup").want(exitUsage, "<file>", "see twofold backup --help")
}

func TestABlankVariableIsUnset(t *testing.T) {
	for _, blank := range []string{"", " ", "null"} {
		t.Setenv("TWOFOLD_JSON", blank)
		twofold(t, "version").want(exitDone, "log format 1")
	}
	t.Setenv("TWOFOLD_JSON", "true")
	twofold(t, "version").want(exitDone, `"format": 1`)
}

func TestHistoryIsReadFromWhereTheLineSays(t *testing.T) {
	t.Chdir(t.TempDir())
	server := twofoldtest.Start(t)
	token := server.Register("Ada").NewToken()
	twofold(t, "audit log --url "+server.URL()).want(exitUsage, "TWOFOLD_TOKEN")
	twofold(t, "audit log --token "+token).want(exitUsage, "--url must be")

	t.Setenv("TWOFOLD_TOKEN", token)
	twofold(t, "audit log").want(exitFailed, "no Twofold data in ./data")
	twofold(t, "audit log --url=").want(exitUsage, "--url must be")
	twofold(t, "audit state --url twofold.example.org").want(exitUsage, "whole address")
	twofold(t, "audit log --url "+server.URL()+"/2fa").want(exitFailed, "Twofold is not at", "APP_SUBDIRECTORY")
	moved := httptest.NewServer(http.RedirectHandler(server.URL(), http.StatusPermanentRedirect))
	defer moved.Close()
	twofold(t, "audit log --url "+moved.URL).want(exitFailed, "redirects to "+server.URL())

	t.Setenv("TWOFOLD_URL", server.URL())
	twofold(t, "audit log").want(exitDone, "Ada registered.")
	twofold(t, "audit exposure 9").want(exitFailed, "user #9: not found")
	twofold(t, "audit log --data elsewhere").want(exitFailed, "no Twofold data in elsewhere")
}

// shownCommand finds a command in a block of the manual, up to any redirection or comment.
var shownCommand = regexp.MustCompile(`(?m)^[ $]*(?:\w+=\S+ )*twofold ([^>#\n]+)`)

func TestTheManualsCommandsParse(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	found := 0
	for _, page := range append(pages, "../../README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, shown := range shownCommand.FindAllStringSubmatch(string(text), -1) {
			found++
			var said strings.Builder
			line := regexp.MustCompile(`"[^"]*"`).ReplaceAllString(shown[1], "quoted")
			if _, status := parse(t.Context(), &console{out: &said, err: &said}, strings.Fields(line)); status != exitDone {
				t.Errorf("%s shows twofold %s:\n%s", page, shown[1], said.String())
			}
		}
	}
	if found < 10 {
		t.Errorf("only %d commands were found", found)
	}
}
