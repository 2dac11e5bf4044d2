package backup

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"

	"filippo.io/age"

	"github.com/twofold/twofold/platform/datadir"
)

// ErrWrongSecret means that nothing given opens a backup.
var ErrWrongSecret = errors.New("the passphrase or identity is wrong")

// File is an encrypted backup whose key is known.
type File struct {
	path string
	key  age.Identity
}

// Create encrypts what fill writes. The file appears only once it is on disk
// and has been read back, and never replaces another.
func Create(ctx context.Context, path string, recipients []age.Recipient, fill func(io.Writer) error) (Summary, error) {
	taken := fmt.Errorf("%s already exists; name a new file", path)
	if _, err := os.Lstat(path); err == nil {
		return Summary{}, taken
	}
	out, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".unfinished-*")
	if err != nil {
		return Summary{}, fmt.Errorf("cannot write %s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	defer os.Remove(out.Name()) //nolint:errcheck // it is gone after the rename
	key, err := encrypt(out, recipients, fill)
	if err := cmp.Or(err, out.Sync(), out.Close()); err != nil {
		return Summary{}, err
	}
	contents, err := File{out.Name(), key}.Read(ctx, Visitor{})
	if err != nil {
		return Summary{}, fmt.Errorf("reading back what was written: %w", err)
	}
	if err := datadir.RenameNew(out.Name(), path); errors.Is(err, fs.ErrExist) {
		return Summary{}, taken
	} else if err != nil {
		return Summary{}, err
	}
	return contents.Summary, datadir.Sync(path)
}

func encrypt(out io.Writer, recipients []age.Recipient, fill func(io.Writer) error) (age.Identity, error) {
	first := &keeper{Recipient: recipients[0]}
	plain, err := age.Encrypt(out, append([]age.Recipient{first}, recipients[1:]...)...)
	if err != nil {
		return nil, err
	}
	debug.FreeOSMemory() // scrypt's, which would otherwise set the size of the heap
	if err := fill(plain); err != nil {
		return nil, err
	}
	return age.NewInjectedFileKeyIdentity(first.fileKey), plain.Close()
}

// Open finds a backup's key. It reads no further.
func Open(path string, identities []age.Identity) (File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return File{}, fmt.Errorf("%s is not a file; a backup is read twice, so it cannot come from a pipe", path)
	}
	in, err := os.Open(path) //nolint:gosec // the operator names the file
	if err != nil {
		return File{}, err
	}
	defer in.Close() //nolint:errcheck // it was only read
	// Bounded, because the header of something else may have no end.
	header, err := age.ExtractHeader(io.LimitReader(in, 1<<20))
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", path, ErrNotBackup)
	}
	key, err := age.DecryptHeader(header, identities...)
	debug.FreeOSMemory() // as in encrypt
	if _, wrong := errors.AsType[*age.NoIdentityMatchError](err); wrong {
		return File{}, fmt.Errorf("%s: %w: %s", path, ErrWrongSecret, lockOf(header))
	} else if err != nil {
		return File{}, fmt.Errorf("%s: %w", path, damaged(err))
	}
	return File{path, age.NewInjectedFileKeyIdentity(key)}, nil
}

func lockOf(header []byte) string {
	if bytes.Contains(header, []byte("\n-> scrypt ")) {
		return "this backup opens with the BACKUP_PASSPHRASE that it was made with"
	}
	return "this backup opens with the --identity of a recipient that it was made for"
}

// Read decrypts the file and gives it to [Read].
func (f File) Read(ctx context.Context, visit Visitor) (Contents, error) {
	in, err := os.Open(f.path)
	if err != nil {
		return Contents{}, err
	}
	defer in.Close() //nolint:errcheck // it was only read
	defer context.AfterFunc(ctx, func() { _ = in.Close() })()
	plain, err := age.Decrypt(in, f.key)
	if err != nil {
		return Contents{}, cmp.Or(ctx.Err(), damaged(err))
	}
	contents, err := Read(plain, visit)
	return contents, cmp.Or(ctx.Err(), err)
}
