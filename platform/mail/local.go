package mail

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"sync"
	"time"

	gomail "github.com/wneessen/go-mail"
)

// The exit statuses, from sysexits.h, that blame the message or its recipient.
const (
	exitDataError = 65
	exitNoUser    = 67
	exitNoHost    = 68
)

// sendmail hands messages to the machine's own mail system.
type sendmail struct{ path string }

func (s sendmail) deliver(ctx context.Context, message *gomail.Msg) error {
	text, err := render(message)
	if err != nil {
		return err
	}
	// The recipient is read from the headers (-t), so no user's text becomes an argument.
	command := exec.CommandContext(ctx, s.path, "-i", "-t", "-f", message.GetFrom()[0].Address) //nolint:gosec // Both come from the operator.
	command.Stdin = bytes.NewReader(text)
	command.WaitDelay = time.Second
	output, err := command.CombinedOutput()
	if err == nil || errors.Is(err, exec.ErrWaitDelay) { // A child that delivers in the background may keep the pipe.
		return nil
	}
	status := command.ProcessState.ExitCode()
	return &Error{
		Permanent: status == exitDataError || status == exitNoUser || status == exitNoHost,
		summary:   fmt.Sprintf("sendmail failed (%v)", err),
		detail:    strings.TrimSpace(string(output)),
		err:       err,
	}
}

// logWriter writes messages out instead of sending them.
type logWriter struct {
	mu  sync.Mutex
	out io.Writer
}

func (l *logWriter) deliver(_ context.Context, message *gomail.Msg) error {
	text, err := render(message)
	if err != nil {
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if _, err := l.out.Write(append(text, '\n')); err != nil {
		return &Error{summary: "the message could not be written to the log", detail: err.Error(), err: err}
	}
	return nil
}

// render returns the whole message with Unix line ends.
func render(message *gomail.Msg) ([]byte, error) {
	var text bytes.Buffer
	if _, err := message.WriteTo(&text); err != nil {
		return nil, &Error{Permanent: true, summary: "the message could not be composed", detail: err.Error(), err: err}
	}
	return bytes.ReplaceAll(text.Bytes(), []byte("\r\n"), []byte("\n")), nil
}
