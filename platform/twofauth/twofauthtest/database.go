package twofauthtest

import (
	"database/sql"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	_ "github.com/go-sql-driver/mysql" // the three drivers
	_ "github.com/jackc/pgx/v5/stdlib"
	_ "modernc.org/sqlite"
)

// The names of the drivers.
const sqliteEngine, mysqlEngine, postgresEngine = "sqlite", "mysql", "pgx"

// Database is one database, which lasts until the test ends.
type Database struct {
	// Location is for twofauth.Source.
	Location string

	engine string
	pool   *sql.DB
}

// NewSQLite returns an empty database in a file named database.sqlite.
func NewSQLite(t testing.TB) *Database {
	t.Helper()
	file := filepath.Join(t.TempDir(), "database.sqlite")
	return connect(t, sqliteEngine, file, file)
}

func connect(t testing.TB, engine, dsn, location string) *Database {
	pool, err := sql.Open(engine, dsn)
	check(t, err)
	t.Cleanup(func() { _ = pool.Close() })
	return &Database{Location: location, engine: engine, pool: pool}
}

// Exec runs a statement with every right, for a test to damage the data.
func (d *Database) Exec(t testing.TB, statement string, args ...any) {
	t.Helper()
	_, err := d.pool.ExecContext(t.Context(), statement, args...)
	check(t, err)
}

// load creates the tables and stores, of each row, the cells that they have.
func (d *Database) load(t testing.TB, tables tables, rows []row) {
	tx, err := d.pool.BeginTx(t.Context(), nil)
	check(t, err)
	defer func() { _ = tx.Rollback() }()
	for table, columns := range tables {
		_, err := tx.ExecContext(t.Context(), d.createTable(table, columns))
		check(t, err)
	}
	for _, row := range rows {
		if columns, found := tables[row.table]; found {
			statement, values := d.insert(row, columns)
			_, err := tx.ExecContext(t.Context(), statement, values...)
			check(t, err)
		}
	}
	check(t, tx.Commit())
}

func (d *Database) createTable(table string, columns []string) string {
	// The types that Laravel picks for each database.
	types := map[string]*strings.Replacer{
		sqliteEngine:   strings.NewReplacer("timestamp", "datetime", "boolean", "tinyint(1)", "json", "text", "uuid", "varchar"),
		mysqlEngine:    strings.NewReplacer("uuid", "char(36)", "bigint", "bigint unsigned"),
		postgresEngine: strings.NewReplacer("timestamp", "timestamp(0) without time zone"),
	}[d.engine]
	var definitions []string
	for _, column := range columns {
		name, kind, _ := strings.Cut(column, " ")
		definitions = append(definitions, d.quote(name)+" "+types.Replace(kind))
	}
	return fmt.Sprintf("CREATE TABLE %s (%s)", d.quote(table), strings.Join(definitions, ", "))
}

func (d *Database) insert(row row, columns []string) (statement string, values []any) {
	var marks []string
	for i, column := range columns {
		name, _, _ := strings.Cut(column, " ")
		values = append(values, row.cells[name])
		if marks = append(marks, "?"); d.engine == postgresEngine {
			marks[i] = fmt.Sprint("$", i+1)
		}
	}
	return fmt.Sprintf("INSERT INTO %s VALUES (%s)", d.quote(row.table), strings.Join(marks, ", ")), values
}

func (d *Database) quote(name string) string {
	if d.engine == mysqlEngine {
		return "`" + name + "`"
	}
	return `"` + name + `"`
}
