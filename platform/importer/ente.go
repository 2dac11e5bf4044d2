package importer

import (
	"context"
	"encoding/json"
	"fmt"
	"runtime/debug"

	"golang.org/x/crypto/argon2"

	"github.com/twofold/twofold/platform/otp"
)

const (
	formatEnte = "Ente Auth"

	// Ente asks for four passes over 1 GiB, and on a smaller device halves the
	// memory and doubles the passes.
	maxArgonMemory = 1 << 30
	maxArgonWork   = 4 << 30
	minArgonMemory = 8 << 10
	// largeArgonMemory is worth a collection before the next derivation asks for as much again.
	largeArgonMemory = 64 << 20
)

// applyEnteDisplay reads the parameter in which Ente keeps a code's tags and state.
func applyEnteDisplay(entry *Entry, uri otp.URI) (found bool) {
	parameter := uri.Param("codeDisplay")
	if parameter == "" {
		return false
	}
	var display struct {
		Trashed bool
		Tags    loose
	}
	_ = json.Unmarshal([]byte(parameter), &display) // the account is whole without it
	entry.Group = string(display.Tags)
	if display.Trashed {
		entry.Problem = "the account is in Ente's trash; restore it there to import it"
	}
	return true
}

func (r *reading) readEncryptedEnte(ctx context.Context, file object) error {
	if r.password == "" {
		return errNoPassword
	}
	message, header := fromBase64(stringOf(file["encryptedData"])), fromBase64(stringOf(file["encryptionNonce"]))
	if len(message) < streamOverhead || len(header) != streamHeaderSize {
		return ErrDamaged
	}
	key, err := enteKey(ctx, file["kdfParams"], r.password)
	if err != nil {
		return err
	}
	list, ok := openSecretStream(key, header, message)
	if !ok {
		return ErrWrongPassword
	}
	err = r.readList(string(list))
	r.Format = formatEnte
	return err
}

func enteKey(ctx context.Context, raw json.RawMessage, password string) ([]byte, error) {
	var params struct {
		MemLimit, OpsLimit number
		Salt               []byte
	}
	if json.Unmarshal(raw, &params) != nil {
		return nil, ErrDamaged
	}
	memory, passes := params.MemLimit, params.OpsLimit
	if memory < minArgonMemory || passes < 1 || len(params.Salt) == 0 {
		return nil, ErrDamaged
	}
	if memory > maxArgonMemory || passes > maxArgonWork/memory {
		return nil, fmt.Errorf("%w of Argon2id with 1 GiB of memory, and 4 GiB for memory times passes", ErrTooCostly)
	}
	return derive(ctx, func() ([]byte, error) {
		if memory >= largeArgonMemory {
			defer debug.FreeOSMemory()
		}
		return argon2.IDKey([]byte(password), params.Salt, uint32(passes), uint32(memory>>10), 1, keySize), nil //nolint:gosec // Both are bounded above.
	})
}
