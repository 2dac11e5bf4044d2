// Package proof lets anyone check an exported log with no server and no secret:
// it signs and opens checkpoints, and verifies an export against one. The
// formats are specified in docs/log-format.md.
package proof

import (
	"crypto/ed25519"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/mod/sumdb/note"

	"github.com/twofold/twofold/platform/eventlog"
)

var (
	// ErrBadKey means that a text is not a verifier key.
	ErrBadKey = errors.New("this is not a verifier key; it is the one line that `twofold audit checkpoint --public-key` prints")
	// ErrBadCheckpoint means that a text is not a checkpoint.
	ErrBadCheckpoint = errors.New("this is not a checkpoint; it is the five lines that `twofold audit checkpoint` prints")
	// ErrOtherKey means that a checkpoint has no signature by the key.
	ErrOtherKey = errors.New("the checkpoint was not signed with this key: the two come from different instances")
	// ErrForged means that a checkpoint's signature does not fit its text.
	ErrForged = errors.New("the checkpoint's signature is wrong: it was altered or forged")
)

// Signer signs the checkpoints of one instance.
type Signer struct {
	signer      noteSigner
	verifierKey string
}

// NewSigner returns the signer with an Ed25519 seed. Its name, which is also
// the checkpoints' origin, comes from the public key, so it outlasts a move.
func NewSigner(seed [ed25519.SeedSize]byte) (*Signer, error) {
	private := ed25519.NewKeyFromSeed(seed[:])
	public := ed25519.PublicKey(private[ed25519.SeedSize:])
	fingerprint := sha256.Sum256(public)
	verifierKey, err := note.NewEd25519VerifierKey("twofold/"+hex.EncodeToString(fingerprint[:8]), public)
	if err != nil {
		return nil, err
	}
	verifier, err := note.NewVerifier(verifierKey)
	return &Signer{noteSigner{verifier, private}, verifierKey}, err
}

type noteSigner struct {
	note.Verifier
	private ed25519.PrivateKey
}

func (s noteSigner) Sign(text []byte) ([]byte, error) { return ed25519.Sign(s.private, text), nil }

// VerifierKey returns the public key, in the signed-note format.
func (s *Signer) VerifierKey() string { return s.verifierKey }

// Sign returns a checkpoint: a signed note of the origin, position and hash.
func (s *Signer) Sign(head eventlog.Link) (string, error) {
	text := fmt.Sprintf("%s\n%d\n%s\n", s.signer.Name(), head.Position, base64.StdEncoding.EncodeToString(head.Hash[:]))
	signed, err := note.Sign(&note.Note{Text: text}, s.signer)
	return string(signed), err
}

// Open checks a checkpoint's signature, and returns the commit that it names.
// White space around either text is ignored.
func Open(checkpoint, verifierKey string) (eventlog.Link, error) {
	verifier, err := note.NewVerifier(strings.TrimSpace(verifierKey))
	if err != nil {
		return eventlog.Link{}, ErrBadKey
	}
	opened, err := note.Open([]byte(strings.TrimSpace(checkpoint)+"\n"), note.VerifierList(verifier))
	if _, other := errors.AsType[*note.UnverifiedNoteError](err); other {
		return eventlog.Link{}, ErrOtherKey
	} else if _, forged := errors.AsType[*note.InvalidSignatureError](err); forged {
		return eventlog.Link{}, ErrForged
	} else if err != nil {
		return eventlog.Link{}, ErrBadCheckpoint
	}
	return parse(opened.Text, verifier.Name())
}

func parse(text, origin string) (eventlog.Link, error) {
	lines := strings.Split(text, "\n")
	if len(lines) < 3 || lines[0] != origin {
		return eventlog.Link{}, ErrBadCheckpoint
	}
	position, positionErr := strconv.ParseUint(lines[1], 10, 64)
	hash, hashErr := base64.StdEncoding.DecodeString(lines[2])
	if positionErr != nil || hashErr != nil || len(hash) != sha256.Size {
		return eventlog.Link{}, ErrBadCheckpoint
	}
	return eventlog.Link{Position: eventlog.Position(position), Hash: eventlog.Hash(hash)}, nil
}
