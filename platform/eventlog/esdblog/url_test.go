package esdblog

import (
	"errors"
	"strings"
	"testing"
)

func TestURLsAsPeopleWriteThem(t *testing.T) {
	for url, password := range map[string]string{
		"esdb://ada:hunter2@db.example.org":                    "hunter2",
		" kurrentdb://ada:hunter2@db.example.org:2113/\n":      "hunter2",
		"ESDB+discover://ada:a%40b@db.example.org?tls=true":    "a@b",
		"esdb://ada:12#a/b?c@d,e:100%@db.example.org?tls=tRUE": "12#a/b?c@d,e:100%",
	} {
		config, err := parseURL(url)
		if err != nil || config.Address != "db.example.org:2113" || config.Username != "ada" || config.Password != password {
			t.Errorf("parseURL(%q) = %+v, %v", url, config, err)
		}
	}
}

func TestABadURLKeepsItsPasswordToItself(t *testing.T) {
	for _, url := range []string{
		"",
		"ada:hunter2@db.example.org",
		"https://ada:hunter2@db.example.org",
		"esdb://ada:hunter2",
		"esdb://ada:hunter2.db.example.org:2113",
		"esdb://ada:hunter2@",
		"esdb://ada:hunter2@db.example.org:port",
		"esdb://ada:1/hunter2@db.example.org/path",
		"esdb://ada:hunter2@db.example.org?tls=perhaps",
	} {
		if _, err := parseURL(url); !errors.Is(err, ErrBadURL) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("parseURL(%q) returned %v", url, err)
		}
	}
}
