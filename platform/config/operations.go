package config

// Operations says what an operator can watch, and what protects backups.
type Operations struct {
	// MetricsListen is where /metrics is served, or "" for nowhere.
	MetricsListen string
	// JSONLogs writes each log line as a JSON object.
	JSONLogs         bool
	BackupPassphrase string
}

func readOperations(r *reader) Operations {
	return Operations{
		MetricsListen:    r.address("METRICS_LISTEN", ""),
		JSONLogs:         r.choice("LOG_FORMAT", "text", "json") == "json",
		BackupPassphrase: r.secret("BACKUP_PASSPHRASE"),
	}
}
