package importer

import (
	"encoding/binary"
	"slices"

	"golang.org/x/crypto/chacha20"
	"golang.org/x/crypto/poly1305" //nolint:staticcheck // libsodium's secretstream is built on the bare MAC.
)

const (
	streamHeaderSize = 24
	// streamOverhead is a message's tag byte and MAC.
	streamOverhead  = 1 + poly1305.TagSize
	chachaBlockSize = 64
)

// openSecretStream decrypts the first message of libsodium's XChaCha20-Poly1305
// secretstream, which is not the AEAD of that name. The header and message must
// have their minimum sizes.
//
// Keystream block 0 keys the MAC, block 1 covers the tag byte, and the text starts at block 2.
func openSecretStream(key, header, message []byte) (plain []byte, ok bool) {
	subkey, err := chacha20.HChaCha20(key, header[:16])
	if err != nil {
		return nil, false
	}
	stream, err := chacha20.NewUnauthenticatedCipher(subkey, slices.Concat([]byte{1, 0, 0, 0}, header[16:]))
	if err != nil {
		return nil, false
	}
	blocks := make([]byte, 2*chachaBlockSize)
	stream.XORKeyStream(blocks, blocks)
	tagBlock := blocks[chachaBlockSize:]
	tagBlock[0] = message[0]
	ciphertext, sum := message[1:len(message)-poly1305.TagSize], message[len(message)-poly1305.TagSize:]

	// libsodium pads by the remainder itself, not up to a multiple of 16.
	trailer := make([]byte, len(ciphertext)%16+8)
	trailer = binary.LittleEndian.AppendUint64(trailer, chachaBlockSize+uint64(len(ciphertext)))
	if !poly1305.Verify((*[poly1305.TagSize]byte)(sum), slices.Concat(tagBlock, ciphertext, trailer), (*[32]byte)(blocks)) {
		return nil, false
	}
	plain = make([]byte, len(ciphertext))
	stream.XORKeyStream(plain, ciphertext)
	return plain, true
}
