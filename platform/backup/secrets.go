package backup

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"filippo.io/age"

	"github.com/twofold/twofold/platform/textfile"
)

const (
	// workFactor makes scrypt take 128 MiB. age's default would take 256.
	workFactor = 17
	// maxWorkFactor keeps a hostile file from asking for more than 1 GiB.
	maxWorkFactor = 20
)

var (
	errNoRecipient = errors.New("a backup holds every secret, so it must be encrypted: set BACKUP_PASSPHRASE, or pass an age public key with --recipient")
	errNoIdentity  = errors.New("a backup is encrypted: set BACKUP_PASSPHRASE, or pass the file of an age private key with --identity")
)

// Recipients returns who may open a new backup: the holders of the age keys
// named, each by itself or by a file that lists some, or else of a passphrase.
func Recipients(passphrase string, named []string) (recipients []age.Recipient, err error) {
	for _, name := range named {
		more, err := parseRecipients(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		recipients = append(recipients, more...)
	}
	if len(recipients) > 0 {
		return recipients, nil
	}
	recipient, err := age.NewScryptRecipient(passphrase)
	if err != nil {
		return nil, errNoRecipient
	}
	recipient.SetWorkFactor(workFactor)
	return []age.Recipient{recipient}, nil
}

// parseRecipients never quotes its input, which may be a private key by mistake.
func parseRecipients(name string) ([]age.Recipient, error) {
	text, err := readText(name)
	if err != nil {
		text = name
	}
	recipients, err := age.ParseRecipients(strings.NewReader(text))
	if err != nil {
		return nil, errors.New("--recipient must be an age public key, which starts with age1, or a file that lists such keys")
	}
	return recipients, nil
}

// Identities returns what to try on a backup: a passphrase, the age private
// keys in a file, or both.
func Identities(passphrase, path string) (identities []age.Identity, err error) {
	if path != "" {
		text, err := readText(path)
		if failure, onFile := errors.AsType[*fs.PathError](err); onFile {
			return nil, fmt.Errorf("the file in --identity cannot be read: %w", failure.Err)
		}
		if identities, err = age.ParseIdentities(strings.NewReader(text)); err != nil {
			return nil, errors.New("--identity must be a file that holds an age private key, as age-keygen writes it")
		}
	}
	if identity, err := age.NewScryptIdentity(passphrase); err == nil {
		identity.SetMaxWorkFactor(maxWorkFactor)
		identities = append(identities, identity)
	}
	if len(identities) == 0 {
		return nil, errNoIdentity
	}
	return identities, nil
}

func readText(path string) (string, error) {
	raw, err := os.ReadFile(path) //nolint:gosec // the operator names the file
	if err != nil {
		return "", err
	}
	return textfile.Decode(raw)
}

// keeper is a recipient that keeps the file's key, so that a backup can be read
// back by someone who holds only a public key.
type keeper struct {
	age.Recipient
	fileKey []byte
}

func (k *keeper) WrapWithLabels(fileKey []byte) ([]*age.Stanza, []string, error) {
	k.fileKey = slices.Clone(fileKey)
	if labelled, ok := k.Recipient.(age.RecipientWithLabels); ok {
		return labelled.WrapWithLabels(fileKey)
	}
	stanzas, err := k.Wrap(fileKey)
	return stanzas, nil, err
}
