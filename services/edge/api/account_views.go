package api

import (
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/services/vault"
)

type accountFieldsView struct {
	Type      otp.Type      `json:"otp_type"`
	Name      string        `json:"account"`
	Service   *string       `json:"service"`
	Icon      *string       `json:"icon"`
	Secret    string        `json:"secret,omitempty"`
	Digits    int           `json:"digits"`
	Algorithm otp.Algorithm `json:"algorithm"`
	Period    *int          `json:"period"`
	Counter   *int64        `json:"counter"`
}

func viewAccountFields(account otp.Account, icon string) accountFieldsView {
	view := accountFieldsView{
		Type: account.Type, Name: account.Name, Service: orNull(account.Service), Icon: orNull(icon),
		Secret: account.Secret, Digits: account.Digits, Algorithm: account.Algorithm,
	}
	if account.Type == otp.HOTP {
		view.Counter = new(account.Counter)
	} else {
		view.Period = new(account.Period)
	}
	return view
}

type accountView struct {
	ID    events.AccountID `json:"id"`
	Group *events.GroupID  `json:"group_id"`
	accountFieldsView
	Borrowed      bool             `json:"is_borrowed,omitempty"`
	BorrowedBy    string           `json:"borrowed_by,omitempty"`
	Shared        bool             `json:"is_shared,omitempty"`
	SharedWithAll bool             `json:"is_shared_with_all,omitempty"`
	Code          *accountCodeView `json:"otp,omitempty"`
}

type accountCodeView struct {
	Password    string `json:"password"`
	GeneratedAt int64  `json:"generated_at"`
	Next        string `json:"next_password"`
}

func viewAccount(account vault.Account) accountView {
	view := accountView{
		ID: account.ID, Group: orNull(account.Group), accountFieldsView: viewAccountFields(account.OTP, account.Icon),
		Borrowed: account.Borrowed, BorrowedBy: account.OwnerName, Shared: account.Shared, SharedWithAll: account.SharedWithAll,
	}
	if code := account.Code; code != nil {
		view.Code = &accountCodeView{Password: code.Password, GeneratedAt: code.At.Unix(), Next: code.Next}
	}
	return view
}

type accountCountsView struct {
	Owned    int `json:"owned"`
	Borrowed int `json:"shared"`
	Total    int `json:"total"`
}
