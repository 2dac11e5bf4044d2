package api

import (
	"encoding/json"

	"github.com/twofold/twofold/services/vault"
)

// ExportFile writes an export as the API answers with it, for a page to offer as a file.
func ExportFile(export vault.Export) ([]byte, error) {
	return json.MarshalIndent(accountExportView[exportedAccountView]{
		App: exportApp, Schema: exportSchema, Time: export.At.UTC().Format(accountTimeLayout), Data: each(export.Accounts, viewExportedAccount),
	}, "", "  ")
}
