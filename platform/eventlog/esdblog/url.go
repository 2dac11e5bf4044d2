package esdblog

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/EventStore/EventStore-Client-Go/v4/esdb"
)

// ErrBadURL means that the address of the server cannot be used as written.
var ErrBadURL = errors.New("the EventStoreDB URL must look like esdb://user:password@host:2113")

// parseURL takes the credentials out before the client sees the URL, because
// its errors quote what they could not parse. They end at the last "@", so a
// password needs no escaping.
func parseURL(raw string) (*esdb.Configuration, error) {
	scheme, rest, _ := strings.Cut(strings.TrimSpace(raw), "://")
	scheme = strings.Replace(strings.ToLower(scheme), "kurrentdb", "esdb", 1) // the product's newer name
	if scheme != "esdb" && scheme != "esdb+discover" {
		return nil, ErrBadURL
	}
	at := strings.LastIndex(rest, "@")
	config, err := esdb.ParseConnectionString(scheme + "://" + rest[at+1:])
	if err != nil && at < 0 && looksLikeCredentials(rest) {
		return nil, ErrBadURL
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrBadURL, err)
	}
	user, password, _ := strings.Cut(rest[:max(at, 0)], ":")
	config.Username, config.Password = unescape(user), unescape(password)
	config.Logger = esdb.NoopLogging()
	return config, nil
}

// looksLikeCredentials catches "user:password" with the "@" forgotten.
func looksLikeCredentials(rest string) bool {
	host, _, _ := strings.Cut(rest, "?")
	_, port, _ := strings.Cut(host, ":")
	return strings.Trim(port, "0123456789/") != ""
}

func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

func hostsOf(config *esdb.Configuration) string {
	if len(config.GossipSeeds) == 0 {
		return config.Address
	}
	return fmt.Sprint(config.GossipSeeds)
}
