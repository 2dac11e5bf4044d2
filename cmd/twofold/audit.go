package main

import "context"

var _ = register[auditCommand]("audit", "Read and prove history.")

type auditCommand struct {
	Log    auditLogCommand    `cmd:"" help:"Tell history, one sentence an event."`
	Verify auditVerifyCommand `cmd:"" help:"Check that history has not been tampered with."`
}

// sourceFlags name an instance by its data folder, or by its address.
type sourceFlags struct {
	dataFlag
	URL   string `placeholder:"URL" help:"Ask this server instead of using --data." and:"remote"`
	Token string `placeholder:"TOKEN" help:"An administrator's or auditor's token, for --url." and:"remote"`
}

func (f sourceFlags) connect(ctx context.Context, c *console, use func(*client) error) error {
	if f.URL != "" {
		return use(remote(f.URL, f.Token))
	}
	return f.operate(ctx, c, use)
}
