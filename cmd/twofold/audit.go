package main

import (
	"errors"
	"strings"

	"github.com/twofold/twofold/platform/refusal"
)

type auditCommand struct {
	Log        auditLogCommand        `cmd:"" help:"Tell history, one sentence an event."`
	State      auditStateCommand      `cmd:"" help:"Show roles, settings and access as they were."`
	Exposure   auditExposureCommand   `cmd:"" help:"List the accounts that someone saw, or could have."`
	Export     auditExportCommand     `cmd:"" help:"Save the whole log, to be verified elsewhere."`
	Checkpoint auditCheckpointCommand `cmd:"" help:"Print a signed statement of where the log ends."`
	Verify     auditVerifyCommand     `cmd:"" help:"Check that history has not been tampered with."`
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
