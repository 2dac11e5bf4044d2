package embedded

import (
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/twofold/twofold/platform/bus"
)

// subjectsOf are all that a guest may publish to, and how each answers.
func subjectsOf(g bus.Guest) map[string]server.ServiceRespType {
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
	bus.Guest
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
		Publish:   &server.SubjectPermission{Allow: slices.Collect(maps.Keys(subjectsOf(guest.Guest)))},
		Subscribe: &server.SubjectPermission{Allow: []string{nats.InboxPrefix + ">"}},
	}})
	return true
}

// Admit implements [bus.Host].
func (h *host) Admit(guests []bus.Guest) error {
	k := h.keeper
	k.mu.Lock()
	defer k.mu.Unlock()
	var errs []error
	for name := range k.guests {
		if !slices.ContainsFunc(guests, func(g bus.Guest) bool { return g.Name == name }) {
			delete(k.guests, name)
			errs = append(errs, h.disconnect(name))
		}
	}
	for _, guest := range guests {
		if _, known := k.guests[guest.Name]; known {
			continue
		}
		account, err := h.openAccount(guest)
		if errs = append(errs, err); err == nil {
			k.guests[guest.Name] = admitted{guest, account}
		}
	}
	return errors.Join(errs...)
}

func (h *host) openAccount(guest bus.Guest) (*server.Account, error) {
	own := h.server.GlobalAccount()
	account, _ := h.server.LookupOrRegisterAccount(guest.Name)
	for subject, answers := range subjectsOf(guest) {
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

func (h *host) disconnect(name string) error {
	open, err := h.server.Connz(&server.ConnzOptions{Account: name, Limit: server.DEFAULT_MAX_CONNECTIONS})
	if err != nil {
		return err
	}
	for _, connection := range open.Conns {
		_ = h.server.DisconnectClientByID(connection.Cid) // it may have gone by itself
	}
	return nil
}

// Connections implements [bus.Host].
func (h *host) Connections(name string) int {
	account, err := h.server.LookupAccount(name)
	if err != nil {
		return 0
	}
	return account.NumLocalConnections()
}
