package mail

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"strings"

	gomail "github.com/wneessen/go-mail"
)

// The values of [Options.Encryption].
const (
	EncryptionSTARTTLS = "tls"
	EncryptionImplicit = "ssl"
	EncryptionNone     = "none"
)

const implicitTLSPort = 465

// smtp opens a connection for each message.
type smtp struct{ Options }

func newSMTP(options Options) (smtp, error) {
	switch strings.ToLower(options.Encryption) {
	case "", EncryptionSTARTTLS, "starttls":
		options.Encryption = EncryptionSTARTTLS
	case EncryptionImplicit, "smtps":
		options.Encryption, options.Port = EncryptionImplicit, cmp.Or(options.Port, implicitTLSPort)
	case EncryptionNone, "null":
		options.Encryption = EncryptionNone
	default:
		return smtp{}, fmt.Errorf("the mail encryption must be tls, ssl or none, not %q", options.Encryption)
	}
	switch options.Port = cmp.Or(options.Port, defaultPort); {
	case options.Host == "":
		return smtp{}, errors.New("the smtp mailer needs a host")
	case options.Port < 1 || options.Port > 65535:
		return smtp{}, fmt.Errorf("the mail port must be from 1 to 65535, not %d", options.Port)
	case options.Port == implicitTLSPort:
		options.Encryption = EncryptionImplicit
	}
	return smtp{options}, nil
}

func (s smtp) deliver(ctx context.Context, message *gomail.Msg) error {
	// go-mail heeds a context only while dialling and leaves a failed
	// connection open, so the connection is closed when ctx ends. Send always ends it.
	dial := func(dialCtx context.Context, network, address string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(dialCtx, network, address)
		if err != nil {
			return nil, err
		}
		context.AfterFunc(ctx, func() { _ = conn.Close() })
		if s.Encryption == EncryptionImplicit {
			return tls.Client(conn, s.tlsConfig()), nil
		}
		return conn, nil
	}
	client, err := gomail.NewClient(s.Host, append(s.clientOptions(), gomail.WithDialContextFunc(dial))...)
	if err == nil {
		err = client.DialAndSendWithContext(ctx, message)
	}
	if err == nil || message.IsDelivered() { // A failed goodbye must not cause a second copy.
		return nil
	}
	return smtpFailure(ctx, err)
}

func (s smtp) tlsConfig() *tls.Config {
	return &tls.Config{ServerName: s.Host, MinVersion: tls.VersionTLS12, InsecureSkipVerify: s.SkipVerify} //nolint:gosec // The operator's choice.
}

func (s smtp) clientOptions() []gomail.Option {
	policy := gomail.NoTLS
	if s.Encryption == EncryptionSTARTTLS {
		policy = gomail.TLSMandatory
	}
	options := []gomail.Option{
		gomail.WithPort(s.Port), gomail.WithTimeout(s.Timeout), gomail.WithTLSPolicy(policy),
		gomail.WithTLSConfig(s.tlsConfig()), gomail.WithoutNoop(), gomail.WithoutRset(),
	}
	if s.Username == "" {
		return options
	}
	mechanisms := []gomail.SMTPAuthType{gomail.SMTPAuthPlain, gomail.SMTPAuthLogin, gomail.SMTPAuthSCRAMSHA256, gomail.SMTPAuthCramMD5}
	if s.Encryption == EncryptionNone { // The password travels in the clear only as a last resort.
		mechanisms = []gomail.SMTPAuthType{gomail.SMTPAuthSCRAMSHA256, gomail.SMTPAuthCramMD5, gomail.SMTPAuthPlainNoEnc, gomail.SMTPAuthLoginNoEnc}
	}
	return append(options, gomail.WithUsername(s.Username), gomail.WithPassword(s.Password), gomail.WithOpportunisticSMTPAuth(mechanisms...))
}
