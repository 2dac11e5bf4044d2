package bus

import (
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

// Guest may pull from one durable consumer, and do nothing else.
type Guest struct {
	// Name is both its user name and the name of its durable.
	Name   string
	Stream string
	// PasswordHash is a SHA-256, which is enough for a random password.
	PasswordHash []byte
}

// MaxPullWait is the longest that a guest's pull may wait. The server forgets
// the way back to another account after two minutes.
const MaxPullWait = 90 * time.Second

// subjects are all that a guest may publish to, and how each answers.
func (g Guest) subjects() map[string]server.ServiceRespType {
	durable := g.Stream + "." + g.Name
	return map[string]server.ServiceRespType{
		"$JS.API.CONSUMER.MSG.NEXT." + durable: server.Streamed,
		"$JS.API.CONSUMER.INFO." + durable:     server.Singleton,
		"$JS.ACK." + durable + ".>":            server.Singleton,
	}
}

// doorkeeper decides who connects. It puts each guest in a NATS account of its
// own, because permissions alone do not cover reply subjects: within one
// account, a guest could have a message delivered to any subject.
type doorkeeper struct {
	// ownPassword is for this process's connections, and never leaves it.
	ownPassword string

	mu     sync.Mutex
	guests map[string]admitted
}

type admitted struct {
	Guest
	account *server.Account
}

const ownUser = "twofold"

// Check implements server.Authentication.
func (k *doorkeeper) Check(client server.ClientAuthentication) bool {
	given := client.GetOpts()
	if given.Username == ownUser {
		return subtle.ConstantTimeCompare([]byte(given.Password), []byte(k.ownPassword)) == 1
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	guest, known := k.guests[given.Username]
	hash := sha256.Sum256([]byte(given.Password))
	if !known || subtle.ConstantTimeCompare(hash[:], guest.PasswordHash) != 1 {
		return false
	}
	client.RegisterUser(&server.User{Username: guest.Name, Account: guest.account, Permissions: &server.Permissions{
		Publish:   &server.SubjectPermission{Allow: slices.Collect(maps.Keys(guest.subjects()))},
		Subscribe: &server.SubjectPermission{Allow: []string{nats.InboxPrefix + ">"}},
	}})
	return true
}

// Admit sets who may come in by the [Door], and disconnects everyone else.
// A name must never pass from one guest to another.
func (b *Bus) Admit(guests []Guest) error {
	k := b.doorkeeper
	k.mu.Lock()
	defer k.mu.Unlock()
	var errs []error
	for name := range k.guests {
		if !slices.ContainsFunc(guests, func(g Guest) bool { return g.Name == name }) {
			delete(k.guests, name)
			errs = append(errs, b.disconnect(name))
		}
	}
	for _, guest := range guests {
		if _, known := k.guests[guest.Name]; known {
			continue
		}
		account, err := b.openAccount(guest)
		if errs = append(errs, err); err == nil {
			k.guests[guest.Name] = admitted{guest, account}
		}
	}
	return errors.Join(errs...)
}

func (b *Bus) openAccount(guest Guest) (*server.Account, error) {
	own := b.embedded.GlobalAccount()
	account, _ := b.embedded.LookupOrRegisterAccount(guest.Name)
	for subject, answers := range guest.subjects() {
		err := own.AddServiceExportWithResponse(subject, answers, []*server.Account{account})
		if err == nil {
			err = account.AddServiceImport(own, subject, subject)
		}
		if err != nil {
			return nil, fmt.Errorf("opening the NATS account of %s: %w", guest.Name, err)
		}
	}
	return account, nil
}

func (b *Bus) disconnect(name string) error {
	open, err := b.embedded.Connz(&server.ConnzOptions{Account: name, Limit: server.DEFAULT_MAX_CONNECTIONS})
	if err != nil {
		return err
	}
	for _, connection := range open.Conns {
		_ = b.embedded.DisconnectClientByID(connection.Cid) // it may have gone by itself
	}
	return nil
}

// Connections counts a guest's open connections.
func (b *Bus) Connections(name string) int {
	account, err := b.embedded.LookupAccount(name)
	if err != nil {
		return 0
	}
	return account.NumLocalConnections()
}
