package config

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/joho/godotenv"

	"github.com/twofold/twofold/platform/textfile"
)

// Environment maps variables to their values.
type Environment map[string]string

// LoadEnvironment returns the process's variables, laid over those of a .env
// file if there is one.
func LoadEnvironment(dotenv string) (Environment, error) {
	env, err := readDotenv(dotenv)
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", dotenv, err)
	}
	for _, variable := range os.Environ() {
		// Windows keeps each drive's current folder in a nameless one: =C:=C:\Users.
		if name, value, _ := strings.Cut(variable, "="); name != "" {
			env[name] = value
		}
	}
	return env, nil
}

func readDotenv(path string) (Environment, error) {
	text, err := readText(path)
	if errors.Is(err, os.ErrNotExist) {
		return Environment{}, nil
	} else if err != nil {
		return nil, err
	}
	env, err := godotenv.Unmarshal(dollars.ReplaceAllStringFunc(text, hideBareDollar))
	if _, nameless := env[""]; err != nil || nameless {
		// The library's message quotes the file, secrets and all.
		return nil, fmt.Errorf("line %d is not NAME=value; close its quotes, or start it with # to make it a comment", firstBadLine(text))
	}
	for name, value := range env {
		env[name] = strings.ReplaceAll(value, hiddenDollar, "$")
	}
	return env, nil
}

// hiddenDollar is never in decoded text.
const hiddenDollar = "\x00"

var dollars = regexp.MustCompile(`\\\$|\$\{?`)

// hideBareDollar keeps the library from cutting a password such as pa$SW0RD
// short. As in 2FAuth, only ${NAME} stands for a variable.
func hideBareDollar(found string) string {
	if found == "$" {
		return hiddenDollar
	}
	return found
}

var ignorableLine = regexp.MustCompile(`^\s*(#.*)?$`)

// firstBadLine finds the line after the longest start of text that parses.
func firstBadLine(text string) int {
	lines := strings.Split(text, "\n")
	good := 0
	for count := 1; count <= len(lines); count++ {
		env, err := godotenv.Unmarshal(strings.Join(lines[:count], "\n"))
		if _, nameless := env[""]; err == nil && !nameless {
			good = count
		}
	}
	for good < len(lines)-1 && ignorableLine.MatchString(lines[good]) {
		good++
	}
	return good + 1
}

func readText(path string) (string, error) {
	raw, err := os.ReadFile(path) //nolint:gosec // the operator names the file
	if err != nil {
		return "", err
	}
	return textfile.Decode(raw)
}

// ReadSecret returns the text of a file that holds one secret, however an
// editor saved it.
func ReadSecret(path string) (string, error) {
	text, err := readText(path)
	return strings.TrimSpace(text), err
}
