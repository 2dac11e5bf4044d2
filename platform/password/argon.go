package password

import (
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"

	"golang.org/x/crypto/argon2"
)

const (
	argon2id = "argon2id"
	argon2i  = "argon2i" // only in hashes taken over from 2FAuth

	costFormat = "m=%d,t=%d,p=%d"

	// A stored hash cannot ask for more than this.
	maxMemoryKiB = 256 << 10
	maxPasses    = 32
	minSumLength = 16
)

type argonDigest struct {
	variant   string
	cost      Cost
	salt, sum []byte
}

func (d argonDigest) of(password string) []byte {
	derive := argon2.IDKey
	if d.variant == argon2i {
		derive = argon2.Key
	}
	return derive([]byte(password), d.salt, d.cost.Passes, d.cost.MemoryKiB, d.cost.Lanes, uint32(len(d.sum))) //nolint:gosec // a few dozen bytes
}

func (d argonDigest) matches(password string) bool {
	return subtle.ConstantTimeCompare(d.of(password), d.sum) == 1
}

func (d argonDigest) String() string {
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf("$%s$v=19$"+costFormat+"$%s$%s", d.variant, d.cost.MemoryKiB, d.cost.Passes, d.cost.Lanes, encode(d.salt), encode(d.sum))
}

func parseArgon(hash string) (d argonDigest, known bool) {
	parts := strings.Split(hash, "$")
	if len(parts) != 6 || (parts[1] != argon2id && parts[1] != argon2i) || parts[2] != "v=19" {
		return d, false
	}
	_, costErr := fmt.Sscanf(parts[3], costFormat, &d.cost.MemoryKiB, &d.cost.Passes, &d.cost.Lanes)
	salt, saltErr := base64.RawStdEncoding.DecodeString(parts[4])
	sum, sumErr := base64.RawStdEncoding.DecodeString(parts[5])
	d.variant, d.salt, d.sum = parts[1], salt, sum
	affordable := d.cost.MemoryKiB <= maxMemoryKiB && d.cost.Passes >= 1 && d.cost.Passes <= maxPasses && d.cost.Lanes >= 1
	return d, costErr == nil && saltErr == nil && sumErr == nil && affordable && len(sum) >= minSumLength
}
