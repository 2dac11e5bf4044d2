package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/services/app"
	"github.com/twofold/twofold/services/migration"
)

// Its variables have a prefix because APP_KEY and APP_PREVIOUS_KEYS are Twofold's own keys.
type migrateCommand struct {
	dataFlag
	jsonFlag
	From         string `env:"TWOFAUTH_DATABASE" placeholder:"DSN_OR_FILE" help:"2FAuth's SQLite file, or a mysql:// or postgres:// URL. It is only read."`
	Storage      string `env:"TWOFAUTH_STORAGE" placeholder:"DIR" help:"2FAuth's storage folder, with the icons and the key that checks API tokens."`
	AppKey       string `env:"TWOFAUTH_APP_KEY" placeholder:"KEY" help:"2FAuth's APP_KEY. It does not become Twofold's."`
	PreviousKeys string `env:"TWOFAUTH_APP_PREVIOUS_KEYS" placeholder:"KEYS" help:"2FAuth's APP_PREVIOUS_KEYS."`
	Timezone     string `env:"TWOFAUTH_APP_TIMEZONE,APP_TIMEZONE" placeholder:"ZONE" help:"2FAuth's APP_TIMEZONE, if it was not UTC."`
	PassportKey  string `env:"TWOFAUTH_PASSPORT_PUBLIC_KEY,PASSPORT_PUBLIC_KEY" placeholder:"PEM" help:"2FAuth's PASSPORT_PUBLIC_KEY, if it had one."`
	DryRun       bool   `help:"Only report what would move."`
}

// Validate is kong's check of the usage.
func (m migrateCommand) Validate() error {
	if m.From == "" && os.Getenv("TWOFAUTH_DATABASE_FILE") == "" {
		return errors.New("name 2FAuth's database with --from or TWOFAUTH_DATABASE")
	}
	return nil
}

func (m migrateCommand) Run(ctx context.Context, c *console) error {
	cfg, err := m.config(c)
	if err != nil {
		return err
	}
	plan, err := m.plan(ctx, c, cfg)
	if err != nil {
		return fmt.Errorf("%w. Nothing was written", err)
	}
	report := plan.Report
	if !m.DryRun {
		if report, err = app.Migrate(ctx, c.appOptions(cfg), plan); err != nil {
			return err
		}
	}
	if m.JSON {
		return printJSON(c, struct {
			DryRun bool `json:"dry_run"`
			migration.Report
		}{m.DryRun, report})
	}
	return c.printf("%s", describeMigration(report, m.DryRun))
}

func (m migrateCommand) plan(ctx context.Context, c *console, cfg config.Config) (*migration.Plan, error) {
	source := twofauth.Source{
		Database: m.From, Storage: m.Storage, AppKey: m.AppKey, PreviousKeys: m.PreviousKeys, Timezone: m.Timezone, OAuthPublicKey: m.PassportKey,
	}
	err := errors.Join(
		orFromFile(&source.Database, c.env, "TWOFAUTH_DATABASE_FILE"),
		orFromFile(&source.AppKey, c.env, "TWOFAUTH_APP_KEY_FILE"),
		orFromFile(&source.PreviousKeys, c.env, "TWOFAUTH_APP_PREVIOUS_KEYS_FILE"),
	)
	if err != nil {
		return nil, err
	}
	installation, err := readInstallation(ctx, source, cfg.Storage)
	if errors.Is(err, twofauth.ErrAppKeyNeeded) {
		return nil, fmt.Errorf("%w, as --app-key or TWOFAUTH_APP_KEY", err)
	} else if err != nil {
		return nil, err
	}
	return app.PlanMigration(cfg, installation)
}

func orFromFile(value *string, env config.Environment, variable string) (err error) {
	if path := strings.TrimSpace(env[variable]); *value == "" && path != "" {
		if *value, err = config.ReadSecret(path); err != nil {
			return fmt.Errorf("%s: %w", variable, err)
		} else if *value == "" {
			return fmt.Errorf("%s: %s is empty", variable, path)
		}
	}
	return nil
}

// readInstallation tries Twofold's own keys if it is given none, since they are
// 2FAuth's wherever its .env has been kept.
func readInstallation(ctx context.Context, source twofauth.Source, own config.Storage) (*twofauth.Installation, error) {
	if source.AppKey == "" && own.MasterKey != nil {
		inherited := source
		inherited.AppKey = keyring.FormatMaster(*own.MasterKey)
		previous := make([]string, len(own.PreviousKeys))
		for i, key := range own.PreviousKeys {
			previous[i] = keyring.FormatMaster(key)
		}
		inherited.PreviousKeys = cmp.Or(source.PreviousKeys, strings.Join(previous, ","))
		if installation, err := twofauth.Read(ctx, inherited); !errors.Is(err, twofauth.ErrWrongAppKey) {
			return installation, err
		}
	}
	return twofauth.Read(ctx, source)
}
