package twofauthtest

import (
	"crypto/rand"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"testing"
)

// Reader is the database user in a Server's locations, who may only read, and
// ReaderPassword is that user's password.
const Reader, ReaderPassword = "reader", "p@ss/w:rd#?"

// Server is a database server on loopback, which lasts until the test ends.
// Starting one takes seconds, so share it between subtests.
type Server struct {
	engine, address string
	admin           *Database
}

// StartMariaDB starts Debian's mariadb-server in a temporary folder.
func StartMariaDB(t testing.TB) *Server {
	t.Helper()
	install := program(t, "mariadb-server", "mariadb-install-db")
	daemon := program(t, "mariadb-server", "mariadbd", "/usr/sbin/mariadbd")
	home := newHome(t)
	options := []string{
		"--no-defaults", "--datadir=" + home.path("data"), "--tmpdir=" + home.path(""), "--character-set-server=utf8mb4",
		"--innodb-log-file-size=4M", "--innodb-buffer-pool-size=16M", "--debug-no-sync", "--innodb-flush-method=nosync",
	}
	home.run(t, install, append(options, "--auth-root-authentication-method=normal", "--skip-test-db", "--skip-name-resolve")...)
	s := &Server{engine: mysqlEngine}
	s.address = home.serve(t, "ready for connections", daemon, func(port string) []string {
		return append(options, "--bind-address=127.0.0.1", "--port="+port, "--socket="+home.path("socket"), "--skip-name-resolve")
	})
	s.admin = s.open(t, "mysql")
	s.admin.Exec(t, fmt.Sprintf("CREATE USER %s IDENTIFIED BY '%s'", Reader, ReaderPassword))
	return s
}

// StartPostgreSQL starts Debian's postgresql in a temporary folder.
func StartPostgreSQL(t testing.TB) *Server {
	t.Helper()
	initdb := program(t, "postgresql", "/usr/lib/postgresql/*/bin/initdb", "initdb")
	home := newHome(t)
	home.run(t, initdb, "--pgdata="+home.path("data"), "--username=root", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync")
	home.write(t, "hba.conf", "host all root 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n")
	s := &Server{engine: postgresEngine}
	s.address = home.serve(t, "ready to accept connections", filepath.Join(filepath.Dir(initdb), "postgres"), func(port string) []string {
		return []string{"-D", home.path("data"), "-h", "127.0.0.1", "-p", port, "-k", "", "-F", "-c", "hba_file=" + home.path("hba.conf")}
	})
	s.admin = s.open(t, "postgres")
	s.admin.Exec(t, fmt.Sprintf("CREATE USER %s PASSWORD '%s'", Reader, ReaderPassword))
	return s
}

// NewDatabase returns an empty database on the server.
func (s *Server) NewDatabase(t testing.TB) *Database {
	t.Helper()
	name := "twofauth" + strings.ToLower(rand.Text())
	s.admin.Exec(t, "CREATE DATABASE "+name)
	db := s.open(t, name)
	if s.engine == mysqlEngine {
		db.Exec(t, "GRANT SELECT ON "+name+".* TO "+Reader)
	} else {
		db.Exec(t, "ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO "+Reader)
	}
	return db
}

func (s *Server) open(t testing.TB, name string) *Database {
	location := url.URL{Scheme: "mysql", User: url.UserPassword(Reader, ReaderPassword), Host: s.address, Path: name}
	dsn := "root@tcp(" + s.address + ")/" + name
	if s.engine == postgresEngine {
		location.Scheme, dsn = "postgres", "postgres://root@"+s.address+"/"+name+"?sslmode=disable"
	}
	return connect(t, s.engine, dsn, location.String())
}
