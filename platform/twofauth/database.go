package twofauth

import (
	"context"
	"database/sql"
	"fmt"
)

// engine is what differs between SQLite, MySQL and PostgreSQL.
type engine struct {
	pool      *sql.DB
	name      string // for errors: the kind of database and where it is
	quote     string
	isolation sql.IsolationLevel
	hasTable  func(ctx context.Context, tx *sql.Tx, table string) (bool, error)

	// counterQuery gives one row: the last ID given out in a table, or NULL. It
	// needs counterTable, if that is set.
	counterQuery, counterTable string
}

// database is one read-only transaction, so that a running 2FAuth cannot
// change a table between two reads. Table names are this package's constants.
type database struct {
	engine
	tx *sql.Tx
}

func openDatabase(ctx context.Context, location string) (*database, error) {
	engine, err := engineFor(location)
	if err != nil {
		return nil, err
	}
	tx, err := engine.pool.BeginTx(ctx, &sql.TxOptions{ReadOnly: true, Isolation: engine.isolation})
	if err != nil {
		_ = engine.pool.Close()
		return nil, fmt.Errorf("open %s: %w", engine.name, err)
	}
	return &database{engine: engine, tx: tx}, nil
}

func (d *database) close() {
	_ = d.tx.Rollback()
	_ = d.pool.Close()
}

func (d *database) has(ctx context.Context, table string) (bool, error) {
	found, err := d.hasTable(ctx, d.tx, table)
	return found, d.explain(table, err)
}

// count is 0 for a table that does not exist.
func (d *database) count(ctx context.Context, table string) (count int, err error) {
	if found, err := d.has(ctx, table); !found {
		return 0, err
	}
	err = d.tx.QueryRowContext(ctx, "SELECT count(*) FROM "+d.quote+table+d.quote).Scan(&count)
	return count, d.explain(table, err)
}

// each visits the rows of a table, if it exists, in the order of their keys.
func (d *database) each(ctx context.Context, table string, visit func(cells map[string]string)) error {
	if found, err := d.has(ctx, table); !found {
		return err
	}
	rows, err := d.tx.QueryContext(ctx, "SELECT * FROM "+d.quote+table+d.quote+" ORDER BY 1") //nolint:gosec // table names are constants of this package
	if err != nil {
		return d.explain(table, err)
	}
	defer func() { _ = rows.Close() }()
	for rows.Next() {
		cells, err := scanCells(rows)
		if err != nil {
			return d.explain(table, err)
		}
		visit(cells)
	}
	return d.explain(table, rows.Err())
}

func scanCells(rows *sql.Rows) (map[string]string, error) {
	columns, err := rows.Columns()
	if err != nil {
		return nil, err
	}
	values := make([]sql.NullString, len(columns))
	targets := make([]any, len(columns))
	for i := range values {
		targets[i] = &values[i]
	}
	if err := rows.Scan(targets...); err != nil {
		return nil, err
	}
	cells := make(map[string]string, len(columns))
	for i, column := range columns {
		cells[column] = values[i].String
	}
	return cells, nil
}

func (d *database) explain(table string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("read the table %s of %s: %w", table, d.name, err)
}
