package credentialview

import "crypto/sha512"

// HashMigratedToken returns the hash under which a token from 2FAuth is found,
// given its jti. A jti is no secret, so this is another function than
// [HashToken]: no text that a bearer can send has the same hash under that.
func HashMigratedToken(jti string) TokenHash { return sha512.Sum512_256([]byte(jti)) }
