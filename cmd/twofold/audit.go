package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/history"
)

var _ = register[auditCommand]("audit", "Read and prove history.")

type auditCommand struct {
	Log        auditLogCommand        `cmd:"" help:"Tell history, one sentence an event."`
	State      auditStateCommand      `cmd:"" help:"Show roles, settings and access as they were."`
	Exposure   auditExposureCommand   `cmd:"" help:"List the accounts whose codes or secrets someone saw, or could have."`
	Export     auditExportCommand     `cmd:"" help:"Save the whole log, to be verified elsewhere."`
	Checkpoint auditCheckpointCommand `cmd:"" help:"Print a signed statement of where the log ends."`
	Verify     auditVerifyCommand     `cmd:"" help:"Check that history has not been tampered with."`
}

// sourceFlags name an instance by its data folder, or by its address.
type sourceFlags struct {
	dataFlag
	URL   string `placeholder:"URL" help:"Ask this server instead of using --data." and:"remote"`
	Token string `placeholder:"TOKEN" help:"An administrator's or auditor's token, for --url." and:"remote"`
}

func (f sourceFlags) connect(ctx context.Context, c *console, use func(*client) error) error {
	if f.URL == "" {
		return f.operate(ctx, c, use)
	}
	if address, err := url.Parse(f.URL); err != nil || address.Host == "" || (address.Scheme != "http" && address.Scheme != "https") {
		return errors.New("--url must be the server's whole address, such as https://twofold.example.org")
	}
	return use(f.server())
}

func (f sourceFlags) server() *client { return remote(f.URL, strings.TrimSpace(f.Token)) }

// askHistory is call for a GET that waits while the history index is being built,
// as it is after a restore or an upgrade.
func askHistory[T any](ctx context.Context, c *console, server *client, path string, query url.Values) (T, error) {
	for told := false; ; told = true {
		answer, err := call[T](ctx, server, http.MethodGet, path, query)
		if err == nil || err.Error() != history.ErrBehind.Message {
			return answer, err
		}
		if !told {
			_, _ = fmt.Fprintln(c.err, "Waiting for history to be indexed.")
		}
		if err := auditPause(ctx); err != nil {
			return answer, err
		}
	}
}

// asUsage words a refusal of fields as one of flags.
func asUsage(err error) error {
	problems, refused := errors.AsType[refusal.Fields](err)
	if !refused {
		return err
	}
	first := problems[0]
	return errors.New(strings.TrimSuffix(strings.Replace(first.Message, "The "+first.Field+" field", "--"+first.Field, 1), "."))
}

func auditCount[N ~int | ~uint64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func auditPause(ctx context.Context) error {
	select {
	case <-time.After(time.Second):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
