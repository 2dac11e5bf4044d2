package importer

import "fmt"

// The limits of one file.
const (
	MaxBytes   = 32 << 20
	MaxEntries = 20_000
	// MaxIconBytes is the largest icon that is brought. A larger one is left behind with a notice.
	MaxIconBytes = 2 << 20
	// maxSkipped lets a password manager's export hold many more logins than codes.
	maxSkipped = 10 * MaxEntries
)

// Refusal is a reason to refuse a whole file. An error that wraps one is the
// fault of the input, and its whole text is fit to show.
type Refusal string

// Error returns the reason.
func (r Refusal) Error() string { return string(r) }

// The refusals, to be matched with errors.Is.
const (
	ErrUnknownFormat Refusal = "the data match no supported format"
	ErrBadGoogleData Refusal = "the Google Authenticator data are invalid or unreadable"
	// ErrEncrypted means that there is no password, or that the app's encryption is not supported.
	ErrEncrypted Refusal = "the file is encrypted"
	// ErrWrongPassword may also mean altered ciphertext: the formats cannot tell the two apart.
	ErrWrongPassword  Refusal = "the password is wrong"
	ErrDamaged        Refusal = "the encrypted file is damaged"
	ErrTooLarge       Refusal = "the file is over the limit of 32 MiB"
	ErrImageTooLarge  Refusal = "the image is over the limit of 50 megapixels"
	ErrTooManyEntries Refusal = "the file is over the limit of 20,000 entries"
	ErrTooCostly      Refusal = "the file's key derivation is over the cost limit"
)

var errNoPassword = fmt.Errorf("%w: give its password", ErrEncrypted)

func cannotDecrypt(format string) error {
	return fmt.Errorf("%w in a way that only %s can open: export it again without encryption", ErrEncrypted, format)
}
