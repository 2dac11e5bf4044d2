package backup

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
)

const bufferSize = 64 << 10

// Writer writes a backup, not yet encrypted. Its first failure is returned by
// every later call.
type Writer struct {
	out   *bufio.Writer
	icons int
}

// NewWriter begins a backup.
func NewWriter(out io.Writer, master, root keyring.Key) *Writer {
	w := &Writer{out: bufio.NewWriterSize(out, bufferSize)}
	// Both only fill the buffer.
	_, _ = fmt.Fprintf(w.out, greeting, Format)
	_ = w.encode(startKind, startRecord{Master: master[:], Root: root[:]})
	return w
}

// Commit adds the next commit.
func (w *Writer) Commit(commit eventlog.Commit) error { return w.record(commitKind, commit.Bytes) }

// Icon adds an icon.
func (w *Writer) Icon(icon Icon) error {
	w.icons++
	return w.encode(iconKind, icon)
}

// Finish adds the keys, and ends the backup. It counts keys and icons itself.
func (w *Writer) Finish(keys map[keyring.ID]keyring.Key, summary Summary) error {
	for id, key := range keys {
		if err := w.encode(keyKind, keyRecord{ID: id, Key: key[:]}); err != nil {
			return err
		}
	}
	summary.Keys, summary.Icons = len(keys), w.icons
	return cmp.Or(w.encode(endKind, summary), w.out.Flush())
}

func (w *Writer) encode(k kind, record any) error {
	body, err := json.Marshal(record)
	if err != nil {
		return err
	}
	return w.record(k, body)
}

func (w *Writer) record(k kind, body []byte) error {
	_, _ = w.out.Write(binary.BigEndian.AppendUint32([]byte{byte(k)}, uint32(len(body)))) //nolint:gosec // bodies are a few MiB at most
	_, err := w.out.Write(body)
	return err
}
