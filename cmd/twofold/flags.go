package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode"

	"github.com/twofold/twofold/platform/config"
)

// dataFlag names the instance that a command works on.
type dataFlag struct {
	Data string `env:"DATA_DIR" default:"${data}" placeholder:"DIR" help:"The data folder (${default})."`
}

func (f dataFlag) config(c *console) (config.Config, error) {
	c.env["DATA_DIR"] = f.Data
	return config.Read(c.env)
}

// jsonFlag is on every command that prints a report.
type jsonFlag struct {
	JSON bool `help:"Print JSON."`
}

func printJSON[T any](c *console, report T) error {
	encoder := json.NewEncoder(c.out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}

func (c *console) printf(format string, args ...any) error {
	_, err := fmt.Fprintf(c.out, format, args...)
	return err
}

// printable keeps what users typed from moving the cursor or forging a line.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c) {
			return unicode.ReplacementChar
		}
		return c
	}, text)
}
