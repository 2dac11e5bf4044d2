package config

// Vault says how accounts and their logs behave.
type Vault struct{}

func readVault(*reader) Vault { return Vault{} }
