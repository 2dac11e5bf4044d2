package config

import "time"

// Vault says how accounts and their logs behave.
type Vault struct {
	// CodeLogRetention is how far back an account's code log is shown.
	CodeLogRetention time.Duration
}

func readVault(r *reader) Vault {
	return Vault{CodeLogRetention: time.Duration(r.number("OTP_LOG_RETENTION", 365, 1, 36500)) * 24 * time.Hour}
}
