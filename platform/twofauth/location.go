package twofauth

import (
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"
)

const connectTimeout = 10 * time.Second

// ErrBadLocation means that Source.Database cannot be understood.
var ErrBadLocation = errors.New("the database must be a SQLite file, " +
	"mysql://user:password@host:3306/name or postgres://user:password@host:5432/name")

func engineFor(location string) (engine, error) {
	location = unquote(location)
	scheme, rest, _ := strings.Cut(location, ":")
	switch strings.ToLower(scheme) {
	case "sqlite", "sqlite3", "file":
		path, _, _ := strings.Cut(strings.TrimPrefix(rest, "//"), "?")
		return sqliteEngine(unescape(path))
	case "mysql", "mariadb":
		return serverEngine(rest, mysqlEngine)
	case "postgres", "postgresql", "pgsql":
		return serverEngine(rest, postgresEngine)
	}
	if location == "" || strings.HasPrefix(rest, "//") {
		return engine{}, ErrBadLocation
	}
	return sqliteEngine(location)
}

// serverEngine parses what follows the scheme. The credentials end at the last
// "@", so a password needs no escaping, and no parser that quotes sees them.
func serverEngine(rest string, open func(*url.URL) (engine, error)) (engine, error) {
	rest, found := strings.CutPrefix(rest, "//")
	at := strings.LastIndex(rest, "@")
	address, err := url.Parse("server://" + rest[at+1:])
	if !found || err != nil {
		return engine{}, ErrBadLocation
	}
	if strings.Trim(address.Path, "/") == "" {
		return engine{}, fmt.Errorf("%w: its name is missing", ErrBadLocation)
	}
	if user, password, given := strings.Cut(rest[:max(at, 0)], ":"); given {
		address.User = url.UserPassword(unescape(user), unescape(password))
	} else if user != "" {
		address.User = url.User(unescape(user))
	}
	return open(address)
}

func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
