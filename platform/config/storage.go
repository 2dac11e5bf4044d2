package config

import (
	"math"

	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/keyring"
)

// Storage says where the log and keys are kept, and what opens them.
type Storage struct {
	// MasterKey is nil if the data folder's own is to be used.
	MasterKey    *keyring.Key
	PreviousKeys []keyring.Key
	// NATS has no URL if the embedded server is to be used.
	NATS bus.External
	// EventStoreURL is empty if the log is kept in NATS.
	EventStoreURL string
	// AcceptHead is the position at which the operator accepts that a
	// shortened log now ends, or -1.
	AcceptHead int
	// AcceptLostKeys is the code by which the operator accepts that certain
	// subjects, whose keys are gone, are recorded as deleted.
	AcceptLostKeys string
}

func readStorage(r *reader) Storage {
	storage := Storage{
		NATS: bus.External{
			URL:             r.secret("NATS_URL"),
			Replicas:        r.number("NATS_REPLICAS", 1, 1, 5),
			User:            r.text("NATS_USER", ""),
			Password:        r.secret("NATS_PASSWORD"),
			Token:           r.secret("NATS_TOKEN"),
			CredentialsFile: r.text("NATS_CREDS", ""),
			CAFile:          r.text("NATS_CA", ""),
			CertificateFile: r.text("NATS_CERT", ""),
			KeyFile:         r.text("NATS_KEY", ""),
		},
		EventStoreURL:  r.secret("EVENTSTORE_URL"),
		AcceptLostKeys: r.text("ACCEPT_LOST_KEYS", ""),
		AcceptHead:     r.number("ACCEPT_HEAD", -1, -1, math.MaxInt),
	}
	if text := r.secret("APP_KEY"); text != "" {
		storage.MasterKey = new(readMaster(r, "APP_KEY", text))
	}
	for _, text := range splitList(r.secret("APP_PREVIOUS_KEYS")) {
		storage.PreviousKeys = append(storage.PreviousKeys, readMaster(r, "APP_PREVIOUS_KEYS", text))
	}
	return storage
}

func readMaster(r *reader, name, text string) keyring.Key {
	key, err := keyring.ParseMaster(text)
	if err != nil {
		r.refuse(name, `%v; make one with: echo "base64:$(openssl rand -base64 32)"`, err)
	}
	return key
}

// ReadMasterKey reads a file that holds a master key.
func ReadMasterKey(path string) (keyring.Key, error) {
	text, err := ReadSecret(path)
	if err != nil {
		return keyring.Key{}, err
	}
	return keyring.ParseMaster(text)
}
