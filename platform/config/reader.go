package config

import (
	"cmp"
	"fmt"
	"net"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// reader turns variables into typed values. It collects every problem, so that
// an operator can mend them all at once, and every name, so that a test can
// hold the manual to them.
type reader struct {
	env      Environment
	names    []string
	problems []error
}

func (r *reader) refuse(name, format string, args ...any) {
	r.problems = append(r.problems, fmt.Errorf("%s: %s", name, fmt.Sprintf(format, args...)))
}

// literal returns a variable as it is, but for the white space around it.
func (r *reader) literal(name string) string {
	r.names = append(r.names, name)
	return strings.TrimSpace(r.env[name])
}

// text treats "null" as unset, as 2FAuth's sample files do.
func (r *reader) text(name, fallback string) string {
	value := r.literal(name)
	if value == "" || strings.EqualFold(value, "null") {
		return fallback
	}
	return value
}

// secret reads NAME, or the file that NAME_FILE names.
func (r *reader) secret(name string) string {
	value, path := r.text(name, ""), r.text(name+"_FILE", "")
	if path == "" {
		return value
	}
	if value != "" {
		r.refuse(name, "%s_FILE is set too; keep one of the two", name)
	}
	value, err := ReadSecret(path)
	if err != nil {
		r.refuse(name+"_FILE", "%v", err)
	} else if value == "" {
		r.refuse(name+"_FILE", "%s is empty", path)
	}
	return value
}

func (r *reader) flag(name string, fallback bool) bool {
	switch value := r.text(name, ""); strings.ToLower(value) {
	case "":
		return fallback
	case "true", "1", "yes", "on":
		return true
	case "false", "0", "no", "off":
		return false
	default:
		r.refuse(name, "%q is not true or false", value)
		return fallback
	}
}

func (r *reader) number(name string, fallback, least, most int) int {
	value := r.text(name, strconv.Itoa(fallback))
	number, err := strconv.Atoi(value)
	if err != nil || number < least || number > most {
		r.refuse(name, "%q is not a whole number from %d to %d", value, least, most)
	}
	return number
}

// choice returns one of choices, the first of which is the default.
func (r *reader) choice(name string, choices ...string) string {
	value := strings.ToLower(r.text(name, choices[0]))
	if !slices.Contains(choices, value) {
		r.refuse(name, "%q is not one of %s", value, strings.Join(choices, ", "))
	}
	return value
}

func (r *reader) list(name string) []string { return splitList(r.text(name, "")) }

func splitList(text string) []string {
	return strings.Fields(strings.ReplaceAll(text, ",", " "))
}

// webURL never quotes the value, which may hold a password.
func (r *reader) webURL(name, fallback string) string {
	value := r.text(name, fallback)
	parsed, err := url.Parse(value)
	if value != "" && (err != nil || parsed.Hostname() == "" || (parsed.Scheme != "http" && parsed.Scheme != "https")) {
		r.refuse(name, "it must be a full address, starting http:// or https://")
		return fallback
	}
	return value
}

// address reads host:port. A port alone means the loopback interface.
func (r *reader) address(name, fallback string) string {
	value := r.text(name, fallback)
	if _, err := strconv.Atoi(value); err == nil {
		value = net.JoinHostPort("127.0.0.1", value)
	}
	_, port, err := net.SplitHostPort(value)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if value != "" && err != nil {
		r.refuse(name, "%q is not a host and port, such as %s", value, cmp.Or(fallback, "127.0.0.1:9000"))
	}
	return value
}
