package embedded

import (
	"context"
	"fmt"
	"log/slog"
	"regexp"
	"sync/atomic"
)

// serverLog passes the embedded server's warnings on, and keeps its fatal
// error instead of ending the process.
type serverLog struct {
	log   *slog.Logger
	cause atomic.Pointer[error]
}

func (l *serverLog) fatal() error {
	if cause := l.cause.Load(); cause != nil {
		return *cause
	}
	return nil
}

func (l *serverLog) Fatalf(format string, args ...any) {
	cause := fmt.Errorf(format, args...)
	l.cause.CompareAndSwap(nil, &cause)
}

func (l *serverLog) Errorf(format string, args ...any) {
	l.pass(slog.LevelError, fmt.Sprintf(format, args...))
}

func (l *serverLog) Warnf(format string, args ...any) {
	l.pass(slog.LevelWarn, fmt.Sprintf(format, args...))
}

// aboutGuest matches a line about a connection from the network. It would hold
// an address and whatever was sent, and anyone could fill the log with them.
var aboutGuest = regexp.MustCompile(`:\d+ - cid:\d+`)

func (l *serverLog) pass(level slog.Level, line string) {
	if aboutGuest.MatchString(line) {
		level, line = slog.LevelDebug, "a consumer's connection or request failed"
	}
	l.log.Log(context.Background(), level, "NATS: "+line)
}

func (*serverLog) Noticef(string, ...any) {}
func (*serverLog) Debugf(string, ...any)  {}
func (*serverLog) Tracef(string, ...any)  {}
