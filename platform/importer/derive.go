package importer

import (
	"context"
	"crypto/aes"
	"crypto/cipher"
	"fmt"
)

const keySize = 32

// deriving is held while a key is derived, which can take a gibibyte and seconds.
var deriving = make(chan struct{}, 1)

// derive runs one key derivation at a time. It returns as soon as ctx ends; a
// derivation cannot be interrupted, so one that has begun keeps its turn until it is done.
func derive(ctx context.Context, kdf func() ([]byte, error)) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, fmt.Errorf("deriving a key: %w", err)
	}
	select {
	case deriving <- struct{}{}:
	case <-ctx.Done():
		return nil, fmt.Errorf("waiting to derive a key: %w", ctx.Err())
	}
	var key []byte
	done := make(chan error, 1)
	go func() {
		var err error
		key, err = kdf()
		<-deriving
		done <- err
	}()
	select {
	case err := <-done:
		if err != nil {
			return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
		}
		return key, nil
	case <-ctx.Done():
		return nil, fmt.Errorf("deriving a key: %w", ctx.Err())
	}
}

const (
	gcmNonceSize = 12
	gcmTagSize   = 16
)

// openGCM decrypts AES-GCM ciphertext that ends in its tag.
func openGCM(key, nonce, sealed []byte) (plain []byte, ok bool) {
	block, err := aes.NewCipher(key)
	if err != nil || len(nonce) != gcmNonceSize {
		return nil, false
	}
	gcm, err := cipher.NewGCM(block)
	if err != nil {
		return nil, false
	}
	plain, err = gcm.Open(nil, nonce, sealed, nil)
	return plain, err == nil
}
