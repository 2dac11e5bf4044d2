// Package vaultview is the read model of accounts, groups and shares.
package vaultview

import "github.com/twofold/twofold/events"

// Vault is the read model. The zero value is ready to use.
type Vault struct{}

// Apply folds one event.
func (*Vault) Apply(events.Recorded) {}
