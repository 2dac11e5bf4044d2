package twofauth

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/twofold/twofold/platform/otp"
)

func (r *reader) readAccounts(ctx context.Context) error {
	err := r.each(ctx, "twofaccounts", func(row *row) {
		account := Account{ID: row.number("id"), Owner: r.owner(row), Icon: row.text("icon"), CreatedAt: row.time("created_at")}
		place := placement{user: account.Owner, account: account.ID, group: row.number("group_id"), position: row.number("order_column")}
		r.decryptAccount(row)
		account.URI = cmp.Or(row.text("legacy_uri"), row.text("uri"))
		account.OTP = otpOf(row, account.URI)
		if row.rejected() {
			return
		}
		if account.OTP.Type == otp.Steam && strings.EqualFold(row.text("otp_type"), string(otp.TOTP)) {
			r.note(row.table, account.ID, "its service makes it a Steam account, so its codes will differ")
		}
		r.Accounts = append(r.Accounts, account)
		r.accounts[account.ID] = true
		r.accountRows = append(r.accountRows, place)
	})
	switch {
	case err != nil || !r.decrypter.fitsNothing():
		return err
	case len(r.decrypter.keys) == 0:
		return ErrAppKeyNeeded
	}
	return fmt.Errorf("%w: it decrypts none of the accounts; copy it, and any APP_PREVIOUS_KEYS, from 2FAuth's .env", ErrWrongAppKey)
}

// decryptAccount goes by the row's secret rather than by useEncryption, which
// can be out of step with the rows. In a plain row a label is never decrypted,
// whatever its owner typed.
func (r *reader) decryptAccount(row *row) {
	if !isCiphertext(cmp.Or(row.text("secret"), row.text("legacy_uri"), row.text("uri"))) {
		return
	}
	for _, column := range []string{"secret", "account", "service", "legacy_uri", "uri"} {
		plain, err := r.decrypter.decrypt(row.text(column))
		row.cells[column] = plain
		switch {
		case err == nil:
		case column != "secret" && row.text("secret") != "" && !row.rejected():
			// A label is not worth losing a secret for.
			r.note(row.table, row.number("id"), column+" "+err.Error())
			if column == "account" {
				row.cells[column] = "Account " + row.text("id")
			}
		default:
			row.reject(column + " " + err.Error())
		}
	}
}

// otpOf falls back on the URI, which is all that version 2 has, and all that
// later ones have for a row that their upgrade could not split.
func otpOf(row *row, uri string) otp.Account {
	account := otp.Account{
		Type:      otp.Type(row.text("otp_type")),
		Secret:    row.text("secret"),
		Algorithm: otp.Algorithm(row.text("algorithm")),
		Digits:    int(row.number("digits")),
		Period:    int(row.number("period")),
		Counter:   row.number("counter"),
	}
	if account.Secret == "" && uri != "" {
		parsed, err := otp.ParseImportedURI(uri)
		if err != nil {
			row.reject(err.Error())
		}
		account = parsed.Account
	}
	account.Service = cmp.Or(row.text("service"), account.Service)
	account.Name = cmp.Or(row.text("account"), account.Name, account.Service, "Account "+row.text("id"))
	account, err := account.NormalizeImported()
	if err != nil {
		row.reject(err.Error())
	}
	return account
}
