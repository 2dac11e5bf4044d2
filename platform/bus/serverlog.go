package bus

import (
	"fmt"
	"log/slog"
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
	l.log.Error("NATS: " + fmt.Sprintf(format, args...))
}

func (l *serverLog) Warnf(format string, args ...any) {
	l.log.Warn("NATS: " + fmt.Sprintf(format, args...))
}

func (*serverLog) Noticef(string, ...any) {}
func (*serverLog) Debugf(string, ...any)  {}
func (*serverLog) Tracef(string, ...any)  {}
