// Package iconstore keeps the pictures of icons in two stores: a folder of plain
// files, and a JetStream object store, in which each is sealed under a key of
// its own. Neither gives back bytes other than those that were described.
//
// Whoever knows an icon's file name can fetch it, so no error holds one.
package iconstore

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"errors"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/keyring"
)

// ErrMissing means that a store lacks a picture, or holds an altered one.
var ErrMissing = errors.New("the icon's picture is missing or altered")

const nameLength = 40

// NewName returns 40 random letters and digits, a dot and the extension.
func NewName(extension string) string {
	return (rand.Text() + rand.Text())[:nameLength] + "." + extension
}

// Describe returns what the log must remember of a picture, with a new key.
func Describe(name string, data []byte) events.IconFile {
	hash, key := sha256.Sum256(data), keyring.NewKey()
	return events.IconFile{Name: name, Hash: hash[:], Key: key[:]}
}

// Matches reports whether data is the picture that file describes.
func Matches(file events.IconFile, data []byte) bool {
	hash := sha256.Sum256(data)
	return bytes.Equal(hash[:], file.Hash)
}
