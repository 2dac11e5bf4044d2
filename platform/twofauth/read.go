// Package twofauth reads a 2FAuth installation, of any version from 2 on, so
// that Twofold can take it over. It never writes to the installation.
package twofauth

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
	_ "time/tzdata" // APP_TIMEZONE must resolve in an image that has no zone files
)

// ErrNotTwoFAuth means that the database lacks 2FAuth's tables.
var ErrNotTwoFAuth = errors.New("this is not a 2FAuth database")

// Source says where an installation is, and repeats what its .env says.
type Source struct {
	// Database is the SQLite file, the folder that holds it, or a URL that
	// starts with sqlite:, mysql://, mariadb://, postgres:// or postgresql://.
	Database string

	// Storage is the storage folder, with the icons and oauth-public.key.
	// Without it, what needs those is listed under Problems.
	Storage string

	AppKey         string    // APP_KEY; needed for encrypted accounts and for passkeys
	PreviousKeys   string    // APP_PREVIOUS_KEYS, separated by commas
	Timezone       string    // APP_TIMEZONE; UTC if empty
	OAuthPublicKey string    // PASSPORT_PUBLIC_KEY, which replaces the file
	Now            time.Time // decides which tokens have expired; the present if zero
}

// reader turns tables into an Installation. Its steps run in an order in which
// each finds the IDs that it refers to.
type reader struct {
	Installation
	source    Source
	db        *database
	storage   storage
	zone      *time.Location
	decrypter *decrypter

	// singleUser is set before version 4, whose rows have no owners.
	singleUser  bool
	users       map[int64]bool
	accounts    map[int64]bool
	groupOwners map[int64]int64

	// accountRows serve the older schemas, which keep group and order there.
	accountRows []placement
}

// Read returns the installation as it was at one moment. A row that cannot be
// read is one of its Problems; an error means that nothing could be. No error
// holds a key or a password.
func Read(ctx context.Context, source Source) (*Installation, error) {
	r, err := newReader(source)
	if err != nil {
		return nil, err
	}
	if r.db, err = openDatabase(ctx, source.Database); err != nil {
		return nil, err
	}
	defer r.db.close()
	for _, step := range []func(context.Context) error{
		r.checkTables, r.readOptions, r.readUsers, r.readAccounts, r.readGroups, r.readAssignments,
		r.readOrders, r.readShares, r.readIcons, r.readPasskeys, r.readTokens, r.readLastIDs, r.countLeftBehind,
	} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	return &r.Installation, nil
}

func newReader(source Source) (*reader, error) {
	if source.Now.IsZero() {
		source.Now = time.Now()
	}
	r := &reader{source: source, users: map[int64]bool{}, accounts: map[int64]bool{}, groupOwners: map[int64]int64{}}
	var err error
	if r.zone, err = time.LoadLocation(cmp.Or(unquote(source.Timezone), "UTC")); err != nil {
		return nil, fmt.Errorf("APP_TIMEZONE must name a zone, such as Europe/Paris: %w", err)
	}
	if r.decrypter, err = newDecrypter(source.AppKey, source.PreviousKeys); err != nil {
		return nil, err
	}
	if r.storage, err = findStorage(source.Storage); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *reader) checkTables(ctx context.Context) error {
	for _, table := range []string{"twofaccounts", "users", "options"} {
		found, err := r.db.has(ctx, table)
		if err != nil {
			return err
		}
		if !found {
			return fmt.Errorf("%w: it has no table %s", ErrNotTwoFAuth, table)
		}
	}
	return nil
}

func (r *reader) countLeftBehind(ctx context.Context) (err error) {
	for table, count := range map[string]*int{
		"auth_logs":                  &r.LeftBehind.SignInRecords,
		"otp_logs":                   &r.LeftBehind.CodeRecords,
		"twofaccount_user_favorites": &r.LeftBehind.Favourites,
		"web_authn_credentials":      &r.LeftBehind.OldPasskeys,
	} {
		if *count, err = r.db.count(ctx, table); err != nil {
			return err
		}
	}
	return nil
}

// each visits a table's rows, if there is such a table, and lists those that
// visit rejects.
func (r *reader) each(ctx context.Context, table string, visit func(*row)) error {
	return r.db.each(ctx, table, func(cells map[string]string) {
		row := &row{table: table, cells: cells, zone: r.zone}
		visit(row)
		if row.rejected() {
			r.Problems = append(r.Problems, Problem{Table: table, ID: row.text("id"), Reason: row.fault})
		}
	})
}

// note lists a flaw in a row that is kept.
func (r *reader) note(table string, id int64, reason string) {
	r.Problems = append(r.Problems, Problem{Table: table, ID: fmt.Sprint(id), Reason: reason, Kept: true})
}

// unquote undoes what copying a value out of .env leaves around it.
func unquote(value string) string {
	value = strings.TrimSpace(value)
	if last := len(value) - 1; last > 0 && value[0] == value[last] && (value[0] == '"' || value[0] == '\'') {
		return value[1:last]
	}
	return value
}
