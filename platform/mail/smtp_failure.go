package mail

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/textproto"
	"os"
	"strings"
	"syscall"

	gomail "github.com/wneessen/go-mail"
)

// codeAuthRequired often comes in answer to the recipient, yet is about the sender.
const codeAuthRequired = 530

func smtpFailure(ctx context.Context, err error) *Error {
	failed := &Error{summary: connectionProblem(err), detail: strings.TrimPrefix(err.Error(), "dial failed: "), err: err}
	if reply, ok := errors.AsType[*textproto.Error](err); ok {
		failed.Code = reply.Code
	}
	if refusal, ok := errors.AsType[*gomail.SendError](err); ok && refusal.ErrorCode() != 0 {
		failed.Code = refusal.ErrorCode()
		failed.detail, _, _ = strings.Cut(refusal.Error(), ", affected ")
		failed.detail = strings.TrimPrefix(failed.detail, refusal.Reason.String()+": ")
		var aboutThisMessage bool
		failed.summary, aboutThisMessage = refusedStep(refusal.Reason)
		failed.Permanent = aboutThisMessage && failed.Code >= 500 && failed.Code != codeAuthRequired
	}
	if failed.Code != 0 {
		failed.summary += fmt.Sprintf(" (SMTP %d)", failed.Code)
	} else if ctx.Err() != nil || errors.Is(err, os.ErrDeadlineExceeded) {
		return &Error{summary: "the mail server did not answer in time", err: errors.Join(ctx.Err(), err)}
	}
	return failed
}

func refusedStep(reason gomail.SendErrReason) (summary string, aboutThisMessage bool) {
	switch reason {
	case gomail.ErrSMTPMailFrom:
		return "the mail server refused the sender", false
	case gomail.ErrSMTPRcptTo:
		return "the mail server refused the recipient", true
	default:
		return "the mail server refused the message", true
	}
}

func connectionProblem(err error) string {
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return "the mail server's TLS certificate is not trusted"
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		return "the mail server does not begin with TLS on this port"
	}
	if _, ok := errors.AsType[*net.DNSError](err); ok {
		return "the mail server's name could not be resolved"
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return "the mail server cannot be reached (" + errno.Error() + ")"
	}
	switch text := err.Error(); { // go-mail has no error values for these.
	case strings.Contains(text, "does not support STARTTLS"):
		return "the mail server does not offer STARTTLS"
	case strings.Contains(text, "SMTP AUTH"), errors.Is(err, gomail.ErrNoSupportedAuthDiscovered):
		return "signing in to the mail server failed"
	}
	return "the exchange with the mail server failed"
}
