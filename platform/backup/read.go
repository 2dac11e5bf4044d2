package backup

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/iconstore"
	"github.com/twofold/twofold/platform/keyring"
)

var (
	// ErrNotBackup means that a file is something else altogether.
	ErrNotBackup = errors.New("it is not a Twofold backup, or its beginning is damaged")
	// ErrDamaged means that a backup is not as it was written.
	ErrDamaged = errors.New("the backup is cut short or altered")
)

// Contents is all of a backup but its commits and icons, which may be large.
type Contents struct {
	Summary
	Master keyring.Key
	Set    keyring.Set
}

// Visitor is shown commits and icons as they are read. Either may be nil.
type Visitor struct {
	Commit func(eventlog.Commit) error
	Icon   func(Icon) error
}

// Read checks a decrypted backup to its end: every commit's MAC and links,
// every picture's hash, and that nothing is missing.
func Read(plain io.Reader, visit Visitor) (Contents, error) {
	r := &reader{in: bufio.NewReaderSize(plain, bufferSize), visit: visit}
	if err := r.start(); err != nil {
		return Contents{}, err
	}
	for ended := false; !ended; {
		k, body, err := r.record()
		if err == nil {
			err = r.take(k, body)
		}
		if err != nil {
			return Contents{}, err
		}
		ended = k == endKind
	}
	return r.contents, nil
}

type reader struct {
	in    *bufio.Reader
	visit Visitor

	contents Contents
	mac      eventlog.MACKey
	tip      eventlog.Tip
	icons    int
}

func damaged(cause error) error { return fmt.Errorf("%w (%w)", ErrDamaged, cause) }

func (r *reader) start() error {
	line, err := r.in.ReadSlice('\n')
	if err != nil && err != io.EOF && !errors.Is(err, bufio.ErrBufferFull) { //nolint:errorlint // a wrapped EOF is a cut
		return damaged(err)
	}
	var format int
	if _, err := fmt.Sscanf(string(line), greeting, &format); err != nil || format < 1 {
		return ErrNotBackup
	} else if format > Format {
		return fmt.Errorf("the backup has format %d, which a newer Twofold wrote: upgrade this one", format)
	}
	k, body, err := r.record()
	if err != nil {
		return err
	}
	var start startRecord
	if k != startKind || json.Unmarshal(body, &start) != nil || !isKey(start.Master) || !isKey(start.Root) {
		return damaged(errors.New("it does not start with its keys"))
	}
	r.contents = Contents{Master: keyring.Key(start.Master), Set: keyring.Set{Root: keyring.Key(start.Root), Keys: map[keyring.ID]keyring.Key{}}}
	mac := r.contents.Set.Root.Derive(keyring.CommitMAC)
	r.mac = mac[:]
	return nil
}

func isKey(raw []byte) bool { return len(raw) == len(keyring.Key{}) }

func (r *reader) record() (kind, []byte, error) {
	var head [5]byte
	if _, err := io.ReadFull(r.in, head[:]); err != nil {
		return 0, nil, damaged(err)
	}
	length := binary.BigEndian.Uint32(head[1:])
	if length > maxRecord {
		return 0, nil, damaged(errors.New("a record is too long"))
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(r.in, body); err != nil {
		return 0, nil, damaged(err)
	}
	return kind(head[0]), body, nil
}

func (r *reader) take(k kind, body []byte) error {
	switch k {
	case commitKind:
		return r.commit(body)
	case iconKind:
		return r.icon(body)
	case keyKind:
		return r.key(body)
	case endKind:
		return r.end(body)
	default:
		return damaged(fmt.Errorf("it holds a record of kind %q", k))
	}
}

func (r *reader) commit(body []byte) error {
	commit, err := r.mac.Open(eventlog.Stored{Position: r.tip.Position + 1, Bytes: body})
	if _, newer := errors.AsType[*eventlog.NewerError](err); newer {
		return err
	} else if err = cmp.Or(err, r.tip.Check(commit)); err != nil {
		return damaged(err)
	}
	if r.tip = commit.Tip(); r.visit.Commit == nil {
		return nil
	}
	return r.visit.Commit(commit)
}

func (r *reader) icon(body []byte) error {
	var icon Icon
	if json.Unmarshal(body, &icon) != nil || !isKey(icon.File.Key) || !iconstore.Matches(icon.File, icon.Picture) {
		return damaged(errors.New("an icon is not the picture that was recorded"))
	}
	if r.icons++; r.visit.Icon == nil {
		return nil
	}
	return r.visit.Icon(icon)
}

func (r *reader) key(body []byte) error {
	var record keyRecord
	if json.Unmarshal(body, &record) != nil || !isKey(record.Key) {
		return damaged(errors.New("a key is malformed"))
	}
	r.contents.Set.Keys[record.ID] = keyring.Key(record.Key)
	return nil
}

func (r *reader) end(body []byte) error {
	summary := &r.contents.Summary
	if json.Unmarshal(body, summary) != nil || summary.Link != r.tip.Link || summary.Keys != len(r.contents.Set.Keys) || summary.Icons != r.icons {
		return damaged(errors.New("it does not hold what its last record lists"))
	}
	// Only reading on to the end makes age check that the file ends here.
	if _, err := r.in.ReadByte(); err != io.EOF {
		return damaged(cmp.Or(err, errors.New("it goes on after its end")))
	}
	return nil
}
