package erasure_test

import (
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus/embedded"
	"github.com/twofold/twofold/platform/erasure"
)

const stream = "KEYS"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// store is a real server's folder, with the messages "secret 1" to "secret 3".
type store struct {
	t   *testing.T
	dir string
}

func newStore(t *testing.T) store {
	s := store{t, t.TempDir()}
	must(t, erasure.UndoInterrupted(s.dir, stream)) // as at a first start
	s.serve(func(js jetstream.JetStream, _ jetstream.Stream) {
		for i := range 3 {
			_, err := js.Publish(t.Context(), "key", fmt.Append(nil, "secret ", i+1), jetstream.WithExpectStream(stream))
			must(t, err)
		}
	})
	return s
}

func (s store) serve(use func(jetstream.JetStream, jetstream.Stream)) {
	b, err := embedded.Server{Dir: s.dir, Log: slog.New(slog.DiscardHandler)}.Start()
	must(s.t, err)
	defer b.Close()
	keys, err := b.Stream(s.t.Context(), jetstream.StreamConfig{Name: stream, Subjects: []string{"key"}})
	must(s.t, err)
	use(b.JetStream, keys)
}

func (s store) file(name string) string {
	return filepath.Join(s.dir, "jetstream", "$G", "streams", stream, "msgs", name)
}

func (s store) block() []byte {
	content, err := os.ReadFile(s.file("1.blk"))
	must(s.t, err)
	return content
}

func (s store) wantReadable(want ...uint64) {
	s.t.Helper()
	var readable []uint64
	s.serve(func(_ jetstream.JetStream, keys jetstream.Stream) {
		for sequence := uint64(1); sequence <= 3; sequence++ {
			if _, err := keys.GetMsg(s.t.Context(), sequence); !errors.Is(err, jetstream.ErrMsgNotFound) {
				must(s.t, err)
				readable = append(readable, sequence)
			}
		}
	})
	if !slices.Equal(readable, want) {
		s.t.Errorf("the messages %v can be read, want %v", readable, want)
	}
}

// interrupt leaves what a crash does: a plain deletion is a secure one's first half.
func (s store) interrupt(sequence uint64) {
	s.serve(func(_ jetstream.JetStream, keys jetstream.Stream) { must(s.t, keys.DeleteMsg(s.t.Context(), sequence)) })
}

func TestAnInterruptedErasureCanBeDoneAgain(t *testing.T) {
	t.Parallel()
	for sequence := uint64(1); sequence <= 3; sequence++ {
		s := newStore(t)
		s.interrupt(sequence)
		copies := []string{s.file("1.blk.tmp"), s.file("1.new")}
		for _, path := range copies {
			must(t, os.WriteFile(path, s.block(), 0o600))
		}
		must(t, erasure.UndoInterrupted(s.dir, stream))
		for _, path := range copies {
			if _, err := os.Stat(path); err == nil {
				t.Errorf("the half-written %s is still there", path)
			}
		}
		s.wantReadable(1, 2, 3)

		s.serve(func(_ jetstream.JetStream, keys jetstream.Stream) {
			must(t, keys.SecureDeleteMsg(t.Context(), sequence))
		})
		if bytes.Contains(s.block(), fmt.Append(nil, "secret ", sequence)) {
			t.Errorf("message %d is still on disk", sequence)
		}
	}
}

func TestAFinishedErasureIsLeftAlone(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	s.serve(func(_ jetstream.JetStream, keys jetstream.Stream) { must(t, keys.SecureDeleteMsg(t.Context(), 2)) })
	before := s.block()
	must(t, erasure.UndoInterrupted(s.dir, stream))
	if !bytes.Equal(s.block(), before) {
		t.Error("the block was changed")
	}
	s.wantReadable(1, 3)
}

func TestADamagedBlockIsLeftAlone(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	s.interrupt(2)
	for _, tail := range []int{1, 64} {
		damaged := append(s.block(), make([]byte, tail)...)
		must(t, os.WriteFile(s.file("1.blk"), damaged, 0o600))
		must(t, erasure.UndoInterrupted(s.dir, stream))
		if !bytes.Equal(s.block(), damaged) {
			t.Errorf("a block with %d stray bytes was changed", tail)
		}
	}
}
