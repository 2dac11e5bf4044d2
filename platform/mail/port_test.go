package mail

import "testing"

func TestPortAndEncryptionImplyEachOther(t *testing.T) {
	type setUp struct {
		port       int
		encryption string
	}
	for given, want := range map[setUp]setUp{
		{0, ""}: {587, "tls"}, {0, "SSL"}: {465, "ssl"}, {465, "tls"}: {465, "ssl"}, {465, "none"}: {465, "ssl"}, {25, "null"}: {25, "none"},
	} {
		got, err := newSMTP(Options{Host: "localhost", Port: given.port, Encryption: given.encryption})
		if err != nil || (setUp{got.Port, got.Encryption}) != want {
			t.Errorf("%v: got %d, %s, %v", given, got.Port, got.Encryption, err)
		}
	}
}
