package twofauth

import (
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"math/big"

	"github.com/fxamacker/cbor/v2"
)

// Key types, algorithms and curves of RFC 9053 and RFC 8812.
const (
	coseOKP, coseEdDSA, coseEd25519 = 1, -8, 6
	coseEC2, coseES256, coseP256    = 2, -7, 1
	coseRSA, coseRS256              = 3, -257
)

type curveKey struct {
	Type      int    `cbor:"1,keyasint"`
	Algorithm int    `cbor:"3,keyasint"`
	Curve     int    `cbor:"-1,keyasint"`
	X         []byte `cbor:"-2,keyasint"`
	Y         []byte `cbor:"-3,keyasint,omitempty"`
}

type rsaKey struct {
	Type      int    `cbor:"1,keyasint"`
	Algorithm int    `cbor:"3,keyasint"`
	Modulus   []byte `cbor:"-1,keyasint"`
	Exponent  []byte `cbor:"-2,keyasint"`
}

var errNotAPasskey = errors.New("is not a P-256, RSA or Ed25519 key in PEM form")

// coseFromPEM restores a passkey's public key. PEM names no algorithm, but
// 2FAuth offers just one for each type of key.
func coseFromPEM(text string) ([]byte, error) {
	block, _ := pem.Decode([]byte(text))
	if block == nil {
		return nil, errNotAPasskey
	}
	parsed, err := x509.ParsePKIXPublicKey(block.Bytes)
	if err != nil {
		return nil, errNotAPasskey
	}
	switch key := parsed.(type) {
	case *ecdsa.PublicKey:
		if point, err := key.Bytes(); err == nil && key.Curve == elliptic.P256() { // 4, X, Y
			return cbor.Marshal(curveKey{Type: coseEC2, Algorithm: coseES256, Curve: coseP256, X: point[1:33], Y: point[33:]})
		}
	case *rsa.PublicKey:
		return cbor.Marshal(rsaKey{Type: coseRSA, Algorithm: coseRS256, Modulus: key.N.Bytes(), Exponent: big.NewInt(int64(key.E)).Bytes()})
	case ed25519.PublicKey:
		return cbor.Marshal(curveKey{Type: coseOKP, Algorithm: coseEdDSA, Curve: coseEd25519, X: key})
	}
	return nil, errNotAPasskey
}
