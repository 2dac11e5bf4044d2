package audit

import (
	"bufio"
	"context"
	"io"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/state"
)

// The caller's role is checked again after this many commits of an export.
const exportRun = 10_000

// Checkpoint signs the head of the log, for an administrator or auditor.
func (s *Service) Checkpoint(ctx context.Context, caller state.Caller) (string, error) {
	head, err := s.admit(ctx, caller)
	if err != nil {
		return "", err
	}
	return s.signer.Sign(head.Link)
}

// VerifierKey returns the public key that checks checkpoints, as one line.
func (s *Service) VerifierKey(ctx context.Context, caller state.Caller) (string, error) {
	if _, err := s.admit(ctx, caller); err != nil {
		return "", err
	}
	return s.signer.VerifierKey() + "\n", nil
}

// Export writes every commit as it is stored, one a line, in constant memory.
// It has written nothing if it refuses the caller at the start.
func (s *Service) Export(ctx context.Context, caller state.Caller, w io.Writer) error {
	head, err := s.admit(ctx, caller)
	out := bufio.NewWriterSize(w, 64<<10)
	for first := eventlog.Position(1); first <= head.Position && err == nil; first += exportRun {
		err = s.log.ReadAll(ctx, first, min(first+exportRun-1, head.Position), func(stored eventlog.Stored) error {
			_, _ = out.Write(stored.Bytes) // the next write repeats its error
			return out.WriteByte('\n')
		})
		if err == nil {
			_, err = s.readmit(ctx, caller)
		}
	}
	if err != nil {
		return err
	}
	return out.Flush()
}
