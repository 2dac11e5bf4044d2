// Command twofold is the server and the operator's tools.
package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/twofold/twofold/platform/config"
)

// Exit statuses.
const (
	exitDone = iota
	exitFailed
	exitUsage
)

// commands is the command line, in the order of its help.
type commands struct {
	Serve       serveCommand       `cmd:"" group:"Running" help:"Run the server."`
	Demo        demoCommand        `cmd:"" group:"Running" help:"Run a throwaway server with a made-up team."`
	Healthcheck healthcheckCommand `cmd:"" group:"Running" help:"Exit 0 if the server is up."`
	Version     versionCommand     `cmd:"" group:"Running" help:"Print the version."`

	Audit auditCommand `cmd:"" group:"History" help:"Read and prove history."`

	Users  usersCommand  `cmd:"" group:"People" help:"Look after users."`
	Tokens tokensCommand `cmd:"" group:"People" help:"Look after personal access tokens."`

	Backup      backupCommand      `cmd:"" group:"Data" help:"Write the log, keys and icons to one encrypted file."`
	Restore     restoreCommand     `cmd:"" group:"Data" help:"Fill an empty instance from a backup."`
	Migrate     migrateCommand     `cmd:"" group:"Data" help:"Fill an empty instance from a 2FAuth installation."`
	Keys        keysCommand        `cmd:"" group:"Data" help:"Look after the master key."`
	Projections projectionsCommand `cmd:"" group:"Data" help:"Look after the read models."`
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // so that a second signal ends the process at once
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (status int) {
	env, err := loadEnvironment()
	c := &console{env: env, out: stdout, err: stderr}
	if err != nil {
		c.complain(err)
		return exitFailed
	}
	command, status := parse(ctx, c, args)
	if command == nil {
		return status
	}
	if err := command.Run(c); err != nil {
		c.complain(err)
		return exitFailed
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
