package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/twofold/twofold/platform/config"
)

// parse returns the command that args name. If they ask for help or are wrong,
// it says so, and returns no command but the status to exit with.
func parse(ctx context.Context, c *console, args []string) (command *kong.Context, status int) {
	var helped bool
	parser := kong.Must(&commands{},
		kong.Name("twofold"),
		kong.Description("A team's vault for 2FA codes, with a history that can be replayed and proved.\n\nSettings come from flags, the environment and ./.env, in that order."),
		kong.DefaultEnvars("TWOFOLD"),
		kong.Vars{"data": config.DefaultDataDir, "listen": config.DefaultListen},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Writers(c.out, c.err),
		kong.Exit(func(int) { helped = true }),
		kong.BindTo(ctx, (*context.Context)(nil)),
	)
	unsetBlankVariables(parser.Model.Node)
	command, err := parser.Parse(withoutAliases(args))
	switch {
	case helped:
		return nil, exitDone
	case err != nil:
		explainUsage(c, err)
		return nil, exitUsage
	}
	return command, exitDone
}

// withoutAliases takes the ways of asking that people know from other programs.
func withoutAliases(args []string) []string {
	switch {
	case len(args) == 0:
	case args[0] == "help":
		return slices.Concat(args[1:], []string{"--help"})
	case args[0] == "--version":
		return slices.Concat([]string{"version"}, args[1:])
	}
	return args
}

// unsetBlankVariables makes an empty or "null" variable mean unset for a flag, as
// it does for a setting.
func unsetBlankVariables(command *kong.Node) {
	for _, flag := range command.Flags {
		for _, name := range flag.Envs {
			if value := strings.TrimSpace(os.Getenv(name)); value == "" || strings.EqualFold(value, "null") {
				_ = os.Unsetenv(name) // the name is valid
			}
		}
	}
	for _, child := range command.Children {
		unsetBlankVariables(child)
	}
}

// explainUsage lists the commands if one is missing, and otherwise points to the
// help of the one that was named.
func explainUsage(c *console, err error) {
	wrong, traced := errors.AsType[*kong.ParseError](err)
	if !traced || wrong.Context == nil {
		c.complain(err)
		return
	}
	named := cmp.Or(wrong.Context.Selected(), wrong.Context.Model.Node)
	if !named.Leaf() && wrong.Context.Error == nil {
		wrong.Context.Stdout = c.err
		_ = wrong.Context.PrintUsage(false) // there is nowhere else to say it
		return
	}
	c.complain(fmt.Errorf("%w\nsee %s --help", err, named.FullPath()))
}

// typed reports whether a flag is on the command line itself.
func typed(line *kong.Context, flag string) bool {
	return slices.ContainsFunc(line.Path, func(step *kong.Path) bool { return step.Flag != nil && step.Flag.Name == flag })
}
