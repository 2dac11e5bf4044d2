package twofauth

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strings"

	"github.com/go-sql-driver/mysql"
)

const mysqlNoSuchTable = 1146

// mysqlEngine leaves the session's time zone alone, as 2FAuth does: the server
// converts TIMESTAMP columns by it, both ways.
func mysqlEngine(address *url.URL) (engine, error) {
	query := address.Query()
	config := mysql.NewConfig()
	config.User = address.User.Username()
	config.Passwd, _ = address.User.Password()
	config.DBName = strings.Trim(address.Path, "/")
	config.Net, config.Addr = "tcp", net.JoinHostPort(cmp.Or(address.Hostname(), "localhost"), cmp.Or(address.Port(), "3306"))
	if socket := cmp.Or(query.Get("socket"), query.Get("unix_socket")); socket != "" {
		config.Net, config.Addr = "unix", socket
	}
	config.TLSConfig = mysqlTLS(cmp.Or(query.Get("tls"), query.Get("ssl-mode"), query.Get("sslmode"), query.Get("ssl")))
	config.Timeout = connectTimeout
	config.Logger = &mysql.NopLogger{}
	connector, err := mysql.NewConnector(config)
	if err != nil {
		return engine{}, fmt.Errorf("%w: %w", ErrBadLocation, err)
	}
	return engine{
		pool:      sql.OpenDB(connector),
		name:      "the MySQL database " + config.DBName + " at " + config.Addr,
		quote:     "`",
		isolation: sql.LevelRepeatableRead,
		hasTable:  mysqlHasTable,

		counterQuery: "SELECT max(auto_increment) - 1 FROM information_schema.tables WHERE table_schema = DATABASE() AND table_name = ?",
	}, nil
}

// mysqlTLS takes the driver's words and those of MySQL's own client. Any other
// word gets the strictest mode.
func mysqlTLS(mode string) string {
	switch strings.ToLower(mode) {
	case "", "preferred", "prefer":
		return "preferred"
	case "false", "disabled", "disable":
		return "false"
	case "skip-verify", "required", "require":
		return "skip-verify"
	}
	return "true"
}

// mysqlHasTable asks the table itself. The catalogue hides those that the user
// may not read, which would pass for an older schema and lose their rows.
func mysqlHasTable(ctx context.Context, tx *sql.Tx, table string) (bool, error) {
	_, err := tx.ExecContext(ctx, "SELECT 1 FROM `"+table+"` LIMIT 0") //nolint:gosec // table names are constants of this package
	if refusal, ok := errors.AsType[*mysql.MySQLError](err); ok && refusal.Number == mysqlNoSuchTable {
		return false, nil
	}
	return err == nil, err
}
