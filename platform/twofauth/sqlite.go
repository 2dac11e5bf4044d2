package twofauth

import (
	"context"
	"database/sql"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	_ "modernc.org/sqlite" // registers the driver
)

func sqliteEngine(path string) (engine, error) {
	file, err := findSQLiteFile(path)
	if err != nil {
		return engine{}, err
	}
	address := url.URL{
		Scheme:   "file",
		Path:     "/" + strings.TrimPrefix(filepath.ToSlash(file), "/"),
		RawQuery: "mode=ro&_pragma=busy_timeout(10000)",
	}
	pool, err := sql.Open("sqlite", address.String())
	return engine{
		pool: pool, name: "the SQLite file " + file, quote: `"`, hasTable: sqliteHasTable,
		counterQuery: "SELECT max(seq) FROM sqlite_sequence WHERE name = ?", counterTable: "sqlite_sequence",
	}, err
}

// findSQLiteFile also looks where Docker's volume and a plain install keep it.
func findSQLiteFile(path string) (string, error) {
	for _, file := range []string{path, filepath.Join(path, "database.sqlite"), filepath.Join(path, "database", "database.sqlite")} {
		info, err := os.Stat(file)
		if err == nil && !info.IsDir() {
			return filepath.Abs(file)
		}
		if os.IsPermission(err) {
			return "", fmt.Errorf("open the SQLite file: %w", err)
		}
	}
	if strings.ContainsAny(path, "@=") { // more likely a server's address, password and all
		return "", ErrBadLocation
	}
	return "", fmt.Errorf("%w: there is no such file at %s", ErrBadLocation, path)
}

func sqliteHasTable(ctx context.Context, tx *sql.Tx, table string) (found bool, err error) {
	err = tx.QueryRowContext(ctx, "SELECT count(*) > 0 FROM sqlite_master WHERE type = 'table' AND name = ?", table).Scan(&found)
	return found, err
}
