package twofauth

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
)

func postgresEngine(address *url.URL) (engine, error) {
	address.Scheme = "postgres"
	query := address.Query()
	query.Del("charset") // Laravel's own, which the server would refuse
	address.RawQuery = query.Encode()
	config, err := pgx.ParseConfig(address.String())
	if err != nil { // only the cause: the outer error quotes the URL
		return engine{}, errors.Join(ErrBadLocation, errors.Unwrap(err))
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTimeout)
	return engine{
		pool:      stdlib.OpenDB(*config),
		name:      fmt.Sprintf("the PostgreSQL database %s at %s:%d", config.Database, config.Host, config.Port),
		quote:     `"`,
		isolation: sql.LevelRepeatableRead,
		hasTable:  postgresHasTable,

		counterQuery: "SELECT max(last_value) FROM pg_sequences WHERE schemaname = ANY (current_schemas(false)) AND sequencename = $1::text || '_id_seq'",
	}, nil
}

func postgresHasTable(ctx context.Context, tx *sql.Tx, table string) (found bool, err error) {
	err = tx.QueryRowContext(ctx, "SELECT to_regclass($1) IS NOT NULL", table).Scan(&found)
	return found, err
}
