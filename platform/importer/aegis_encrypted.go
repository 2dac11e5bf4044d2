package importer

import (
	"context"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"

	"golang.org/x/crypto/scrypt"
)

const (
	aegisPasswordSlot = 1
	// Aegis writes these costs, in a slot for the vault's password and one for its backups'.
	maxScryptN, maxScryptR, maxScryptP = 1 << 15, 8, 1
	maxAegisSlots                      = 4
)

// aegisSlot holds the master key, sealed under a key derived from a password.
type aegisSlot struct {
	Type      number
	N, R, P   number
	Salt, Key hexBytes
	KeyParams aegisParams `json:"key_params"`
}

type aegisParams struct{ Nonce, Tag hexBytes }

func (p aegisParams) open(key, ciphertext []byte) (plain []byte, ok bool) {
	return openGCM(key, p.Nonce, slices.Concat(ciphertext, p.Tag))
}

func (p aegisParams) complete() bool { return len(p.Nonce) == gcmNonceSize && len(p.Tag) == gcmTagSize }

// hexBytes is empty where the file's value is not hexadecimal.
type hexBytes []byte

func (h *hexBytes) UnmarshalJSON(raw []byte) error {
	if value, err := hex.DecodeString(stringOf(raw)); err == nil {
		*h = value
	}
	return nil
}

func openAegis(ctx context.Context, file object, password string) ([]byte, error) {
	header := fields(file["header"])
	if !header.hasList("slots") {
		return nil, ErrUnknownFormat
	}
	if password == "" {
		return nil, errNoPassword
	}
	slots, err := passwordSlots(header["slots"])
	if err != nil {
		return nil, err
	}
	master, err := aegisMasterKey(ctx, slots, password)
	if err != nil {
		return nil, err
	}
	var params aegisParams
	if json.Unmarshal(header["params"], &params) != nil {
		return nil, ErrDamaged
	}
	vault, ok := params.open(master, fromBase64(stringOf(file["db"])))
	if !ok {
		return nil, ErrDamaged
	}
	return vault, nil
}

// passwordSlots checks every slot's cost before any is paid.
func passwordSlots(list json.RawMessage) ([]aegisSlot, error) {
	slots := slices.DeleteFunc(decoded[aegisSlot](list), func(s aegisSlot) bool { return s.Type != aegisPasswordSlot })
	if len(slots) == 0 {
		return nil, cannotDecrypt("Aegis")
	}
	if len(slots) > maxAegisSlots {
		return nil, fmt.Errorf("%w of %d passwords", ErrTooCostly, maxAegisSlots)
	}
	for _, slot := range slots {
		if slot.N > maxScryptN || slot.R > maxScryptR || slot.P > maxScryptP {
			return nil, fmt.Errorf("%w of scrypt with N=%d, r=%d, p=%d", ErrTooCostly, maxScryptN, maxScryptR, maxScryptP)
		}
		if min(slot.N, slot.R, slot.P) < 1 || len(slot.Salt) == 0 || len(slot.Key) != keySize || !slot.KeyParams.complete() {
			return nil, ErrDamaged
		}
	}
	return slots, nil
}

func aegisMasterKey(ctx context.Context, slots []aegisSlot, password string) ([]byte, error) {
	for _, slot := range slots {
		key, err := derive(ctx, func() ([]byte, error) {
			return scrypt.Key([]byte(password), slot.Salt, slot.N.int(), slot.R.int(), slot.P.int(), keySize)
		})
		if err != nil {
			return nil, err
		}
		if master, ok := slot.KeyParams.open(key, slot.Key); ok {
			return master, nil
		}
	}
	return nil, ErrWrongPassword
}
