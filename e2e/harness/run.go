package harness

import (
	"context"
	"strings"
	"testing"
)

// Result is what a command left behind.
type Result struct {
	Stdout, Stderr string
	Status         int

	t    testing.TB
	args []string
}

// Run runs a command to its end.
func (i *Instance) Run(args ...string) Result {
	i.T.Helper()
	ctx, cancel := context.WithTimeout(i.T.Context(), patience)
	defer cancel()
	var stdout, stderr strings.Builder
	command := i.Command(ctx, args...)
	command.Stdout, command.Stderr = &stdout, &stderr
	if err := command.Run(); command.ProcessState == nil {
		i.T.Fatal(err)
	}
	return Result{Stdout: stdout.String(), Stderr: stderr.String(), Status: command.ProcessState.ExitCode(), t: i.T, args: args}
}

// Succeeds expects the status 0, and each of these texts on standard output.
func (r Result) Succeeds(texts ...string) Result {
	r.t.Helper()
	r.expect(0, r.Stdout, texts)
	return r
}

// Fails expects the status 1, and each of these texts in a message that shows
// nothing of the program's insides.
func (r Result) Fails(texts ...string) Result {
	r.t.Helper()
	r.expect(1, r.Stderr, texts)
	for _, inside := range []string{"goroutine ", ".go:", "go.uber.org", "OnStart", "[Fx]"} {
		if strings.Contains(r.Stderr, inside) {
			r.t.Errorf("twofold %v shows a trace:\n%s", r.args, r.Stderr)
		}
	}
	return r
}

func (r Result) expect(status int, output string, texts []string) {
	r.t.Helper()
	if r.Status != status {
		r.t.Fatalf("twofold %v: status %d, want %d\n%s%s", r.args, r.Status, status, r.Stdout, r.Stderr)
	}
	for _, text := range texts {
		if !strings.Contains(output, text) {
			r.t.Errorf("twofold %v does not say %q:\n%s", r.args, text, output)
		}
	}
}
