// Package config reads the operator's settings from the environment, and says
// what is wrong with them before anything is started.
package config

import (
	"errors"
	"log/slog"
	"slices"
	"strings"

	"github.com/twofold/twofold/platform/datadir"
)

// Defaults that the command line shows too.
const (
	DefaultDataDir = "./data"
	DefaultListen  = "127.0.0.1:8000"
)

// Config is everything that an operator can set.
type Config struct {
	Data     datadir.Dir
	Listen   string
	LogLevel slog.Level
	// Proxy carries every outgoing request, if it is set.
	Proxy string

	Site        Site
	Storage     Storage
	Preferences PreferenceVariables
	SignIn      SignIn
	Mail        Mail
	Vault       Vault
	Icons       Icons
	Feed        Feed
	Operations  Operations
}

// Read returns the configuration, or an error with a line for each bad value.
func Read(env Environment) (Config, error) {
	r := &reader{env: env}
	config := read(r)
	return config, errors.Join(r.problems...)
}

// Variables lists the name of every variable that Read looks at, apart from
// those for preferences.
func Variables() []string {
	r := &reader{}
	read(r)
	return slices.Compact(slices.Sorted(slices.Values(r.names)))
}

func read(r *reader) Config {
	return Config{
		Data:        datadir.Dir(r.text("DATA_DIR", DefaultDataDir)),
		Listen:      r.address("LISTEN", DefaultListen),
		LogLevel:    readLogLevel(r),
		Proxy:       r.text("PROXY_FOR_OUTGOING_REQUESTS", ""),
		Site:        readSite(r),
		Storage:     readStorage(r),
		Preferences: readPreferences(r),
		SignIn:      readSignIn(r),
		Mail:        readMail(r),
		Vault:       readVault(r),
		Icons:       readIcons(r),
		Feed:        readFeed(r),
		Operations:  readOperations(r),
	}
}

// readLogLevel takes syslog's names too, as 2FAuth does.
func readLogLevel(r *reader) slog.Level {
	switch level := r.choice("LOG_LEVEL", "info", "debug", "notice", "warn", "warning", "error", "critical", "alert", "emergency"); {
	case level == "debug":
		return slog.LevelDebug
	case level == "info" || level == "notice":
		return slog.LevelInfo
	case strings.HasPrefix(level, "warn"):
		return slog.LevelWarn
	default:
		return slog.LevelError
	}
}
