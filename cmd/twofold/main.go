// Command twofold is the server and the operator's tools.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/twofold/twofold/platform/config"
)

// Exit statuses.
const (
	exitDone = iota
	exitFailed
	exitUsage
)

// commands collects the subcommands, each of which registers itself beside its
// declaration.
var commands []kong.Option

func register[C any](name, help string) struct{} {
	commands = append(commands, kong.DynamicCommand(name, help, "", new(C)))
	return struct{}{}
}

// console is what a command's Run gets, beside a context.
type console struct {
	env      config.Environment
	out, err io.Writer
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // so that a second signal ends the process at once
	os.Exit(run(ctx, os.Args[1:]))
}

func run(ctx context.Context, args []string) int {
	env, err := loadEnvironment()
	if err != nil {
		return complain(err, exitFailed)
	}
	parser := kong.Must(&struct{}{}, append(commands,
		kong.Name("twofold"),
		kong.Description("A team's vault for 2FA codes, with a history that can be replayed and proved.\n\nSettings come from flags, the environment and ./.env, in that order."),
		kong.DefaultEnvars("TWOFOLD"),
		kong.Vars{"data": config.DefaultDataDir, "listen": config.DefaultListen},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.BindTo(ctx, (*context.Context)(nil)),
	)...)
	command, err := parser.Parse(args)
	if err != nil {
		return complain(fmt.Errorf("%w; see twofold --help", err), exitUsage)
	}
	if err := command.Run(&console{env: env, out: os.Stdout, err: os.Stderr}); err != nil {
		return complain(err, exitFailed)
	}
	return exitDone
}

// loadEnvironment puts .env into the process too, where flags look for values.
func loadEnvironment() (config.Environment, error) {
	env, err := config.LoadEnvironment(".env")
	for name, value := range env {
		if _, set := os.LookupEnv(name); !set {
			err = errors.Join(err, os.Setenv(name, value))
		}
	}
	return env, err
}

func complain(err error, status int) int {
	fmt.Fprintln(os.Stderr, "twofold:", strings.ReplaceAll(err.Error(), "\n", "\ntwofold: "))
	return status
}
