// Package mailtest runs a real SMTP server on loopback for tests.
package mailtest

import (
	"cmp"
	"crypto/tls"
	"io"
	"log"
	"net"
	"net/netip"
	"sync"
	"testing"

	"github.com/emersion/go-smtp"

	"github.com/twofold/twofold/platform/mail"
)

const host = "127.0.0.1"

// Options configure a [Server]. The zero value is plain SMTP, open to anyone.
type Options struct {
	// Encryption is one of mail's Encryption constants. With STARTTLS, the
	// server takes no mail before it. The certificate is self-signed.
	Encryption string
	// Username and Password, if set, are demanded of every sender.
	Username string
	Password string
}

// Server is an SMTP server that keeps what it accepts. It is safe for concurrent use.
type Server struct {
	options Options
	tls     *tls.Config
	inbox   inbox

	mu        sync.Mutex
	port      int
	stop      func()
	rejection *smtp.SMTPError
}

// Start starts a server on a free port and stops it when the test ends.
func Start(t testing.TB, options Options) *Server {
	t.Helper()
	options.Encryption = cmp.Or(options.Encryption, mail.EncryptionNone)
	s := &Server{options: options, inbox: inbox{changed: make(chan struct{})}}
	if options.Encryption != mail.EncryptionNone {
		s.tls = selfSigned(t)
	}
	s.Restart(t)
	t.Cleanup(s.Stop)
	return s
}

// Host is the address that the server listens on.
func (s *Server) Host() string { return host }

// Port is the server's port, which survives [Server.Restart].
func (s *Server) Port() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.port
}

// MailOptions returns options with which a mailer reaches this server.
func (s *Server) MailOptions() mail.Options {
	return mail.Options{
		Mailer: mail.MailerSMTP, Host: host, Port: s.Port(), Encryption: s.options.Encryption,
		Username: s.options.Username, Password: s.options.Password, SkipVerify: s.tls != nil,
		From: mail.Address{Name: "Twofold", Email: "twofold@example.org"},
	}
}

// Stop closes the port and every connection. Received messages are kept.
func (s *Server) Stop() {
	s.mu.Lock()
	stop := s.stop
	s.stop = nil
	s.mu.Unlock()
	if stop != nil {
		stop()
	}
}

// Restart stops the server if it runs, and listens again on the same port.
func (s *Server) Restart(t testing.TB) {
	t.Helper()
	s.Stop()
	s.mu.Lock()
	defer s.mu.Unlock()
	socket, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.ParseIP(host), Port: s.port})
	if err != nil {
		t.Fatalf("mailtest: %v", err)
	}
	s.port = int(netip.MustParseAddrPort(socket.Addr().String()).Port())

	server := smtp.NewServer(smtp.BackendFunc(func(conn *smtp.Conn) (smtp.Session, error) {
		return &session{server: s, conn: conn}, nil
	}))
	server.Domain, server.AllowInsecureAuth, server.EnableSMTPUTF8 = "localhost", true, true
	server.TLSConfig, server.ErrorLog = s.tls, log.New(io.Discard, "", 0)
	var listener net.Listener = socket
	if s.options.Encryption == mail.EncryptionImplicit {
		listener = tls.NewListener(socket, s.tls)
	}
	var serving sync.WaitGroup
	serving.Go(func() { _ = server.Serve(listener) })
	s.stop = func() {
		_ = listener.Close()
		serving.Wait()
		_ = server.Close()
	}
}

// Reject makes the server answer every recipient with this reply until [Server.Accept].
func (s *Server) Reject(code int, text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.rejection = &smtp.SMTPError{Code: code, Message: text}
}

// Accept undoes [Server.Reject].
func (s *Server) Accept() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.rejection = nil
}
