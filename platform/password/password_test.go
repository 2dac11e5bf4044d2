package password_test

import (
	"strings"
	"testing"

	"golang.org/x/crypto/bcrypt"

	"github.com/twofold/twofold/platform/password"
)

var cheap = password.Cost{MemoryKiB: 64, Passes: 1, Lanes: 1}

func TestHashesAreSaltedArgon2id(t *testing.T) {
	hasher := password.NewHasher(password.Recommended)
	first, _ := hasher.Hash(t.Context(), "correct horse")
	second, _ := hasher.Hash(t.Context(), "correct horse")
	if !strings.HasPrefix(first, "$argon2id$v=19$m=19456,t=2,p=1$") || first == second || hasher.Outdated(first) {
		t.Errorf("the hashes are %s and %s", first, second)
	}
}

func TestMatches(t *testing.T) {
	hasher := password.NewHasher(cheap)
	own, _ := hasher.Hash(t.Context(), "password")
	legacy, _ := bcrypt.GenerateFromPassword([]byte("password"), bcrypt.MinCost)
	for _, test := range []struct {
		name, hash        string
		matches, outdated bool
	}{
		{"its own", own, true, false},
		{"PHP's bcrypt", strings.Replace(string(legacy), "$2a$", "$2y$", 1), true, true},
		// From the README of Argon2's reference implementation.
		{"Argon2i", "$argon2i$v=19$m=65536,t=2,p=4$c29tZXNhbHQ$RdescudvJCsgt3ub+b+dWRWJTmaaJObG", true, true},
		{"none", "", false, true},
		{"an empty sum", "$argon2id$v=19$m=64,t=1,p=1$c29tZXNhbHQ$", false, true},
		{"a cost that would exhaust the memory", "$argon2id$v=19$m=4294967295,t=1,p=1$c29tZXNhbHQ$RdescudvJCsgt3ub+b+dWRWJTmaaJObG", false, true},
	} {
		right, _ := hasher.Matches(t.Context(), test.hash, "password")
		wrong, _ := hasher.Matches(t.Context(), test.hash, "Password")
		if outdated := hasher.Outdated(test.hash); right != test.matches || wrong || outdated != test.outdated {
			t.Errorf("%s: the right password gives %v and a wrong one %v; outdated is %v", test.name, right, wrong, outdated)
		}
	}
}
