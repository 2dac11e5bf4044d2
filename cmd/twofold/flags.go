package main

import "github.com/twofold/twofold/platform/config"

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
