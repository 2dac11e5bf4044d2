package passkeytest_test

import (
	"testing"

	"github.com/go-webauthn/webauthn/protocol/webauthncose"

	"github.com/twofold/twofold/internal/passkeytest"
)

func TestEveryKeyCanBeRead(t *testing.T) {
	for range 1000 {
		if _, err := webauthncose.ParsePublicKey(passkeytest.New().Key.AttestationData()); err != nil {
			t.Fatal(err)
		}
	}
}
