package api

import (
	"net/http"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/vault"
)

const (
	accountsPath = v1 + "/twofaccounts"
	accountPath  = accountsPath + "/{account}"
)

type accountsAPI struct{ vault *vault.Service }

// AccountRoutes lets users keep 2FA accounts and get their codes.
func AccountRoutes(service *vault.Service) route.Group {
	a := accountsAPI{service}
	// Routes are tried in order: the busiest first, and fixed words before {account}.
	return group(
		route.Route{Name: "accounts.code", Method: "GET", Path: accountPath + "/otp", Access: route.Member, Acts: true, Handle: a.code},
		route.Route{Name: "accounts.list", Method: "GET", Path: accountsPath, Access: route.Member, Acts: true, Handle: a.list},
		route.Route{Name: "accounts.create", Method: "POST", Path: accountsPath, Access: route.Member, Handle: a.create},
		route.Route{Name: "accounts.delete_many", Method: "DELETE", Path: accountsPath, Access: route.Member, Handle: accountBatch(a.deleteMany)},
		route.Route{Name: "accounts.count", Method: "GET", Path: accountsPath + "/count", Access: route.Member, Handle: a.count},
		route.Route{Name: "accounts.export", Method: "GET", Path: accountsPath + "/export", Access: route.Member, Acts: true, Handle: accountBatch(a.export)},
		route.Route{Name: "accounts.reorder", Method: "POST", Path: accountsPath + "/reorder", Access: route.Member, Handle: reorderWith(service.Reorder)},
		route.Route{Name: "accounts.withdraw", Method: "PATCH", Path: accountsPath + "/withdraw", Access: route.Member, Handle: accountBatch(a.withdraw)},
		route.Route{Name: "accounts.preview", Method: "POST", Path: accountsPath + "/preview", Access: route.Member, Handle: a.preview},
		route.Route{Name: "accounts.try_code", Method: "POST", Path: accountsPath + "/otp", Access: route.Member, Handle: a.tryCode},
		route.Route{Name: "accounts.show", Method: "GET", Path: accountPath, Access: route.Member, Target: accountExists, Acts: true, Handle: a.show},
		route.Route{Name: "accounts.update", Method: "PUT", Path: accountPath, Access: route.Member, Target: accountExists, Handle: a.update},
		route.Route{Name: "accounts.delete", Method: "DELETE", Path: accountPath, Access: route.Member, Target: accountExists, Handle: a.delete},
		route.Route{Name: "accounts.qrcode", Method: "GET", Path: accountPath + "/qrcode", Access: route.Member, Acts: true, Handle: a.qrCode},
		route.Route{Name: "accounts.code_log", Method: "GET", Path: accountPath + "/otp-logs", Access: route.Member, Target: accountExists, Handle: a.codeLog},
		route.Route{Name: "qrcode.decode", Method: "POST", Path: v1 + "/qrcode/decode", Access: route.Member, MaxBody: qrUploadLimit, Handle: a.decodeQRCode},
	)
}

func accountOf(r *route.Request) events.AccountID { return route.ID[events.AccountID](r, "account") }

func accountExists(m state.Moment, r *route.Request) error {
	if _, exists := m.Vault.Get(accountOf(r)); !exists {
		return state.ErrUnknownAccount
	}
	return nil
}

func (a accountsAPI) list(w http.ResponseWriter, r *route.Request) error { return a.listGroup(w, r, 0) }

func (a accountsAPI) listGroup(w http.ResponseWriter, r *route.Request, id events.GroupID) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	list := vault.ListAccounts{Group: id, Reveal: readAccountReveal(in, false)}
	if in.has("ids") {
		list.IDs = readAccountIDs(in)
	}
	if err := in.err(); err != nil {
		return err
	}
	accounts, err := a.vault.List(r.Context(), r.Caller, list)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, each(accounts, viewAccount))
}

func (a accountsAPI) show(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	account, err := a.vault.Show(r.Context(), r.Caller, accountOf(r), readAccountReveal(in, true))
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewAccount(account))
}

func (a accountsAPI) count(w http.ResponseWriter, r *route.Request) error {
	counts, err := a.vault.Count(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, accountCountsView{counts.Owned, counts.Borrowed, counts.Owned + counts.Borrowed})
}

func (a accountsAPI) delete(w http.ResponseWriter, r *route.Request) error {
	return noContent(w, a.vault.Delete(r.Context(), r.Caller, accountOf(r)))
}

func (a accountsAPI) deleteMany(w http.ResponseWriter, r *route.Request, _ *input, ids []events.AccountID) error {
	return noContent(w, a.vault.Delete(r.Context(), r.Caller, ids...))
}

func (a accountsAPI) withdraw(w http.ResponseWriter, r *route.Request, _ *input, ids []events.AccountID) error {
	if err := a.vault.Withdraw(r.Context(), r.Caller, ids); err != nil {
		return err
	}
	return respond(w, http.StatusOK, message{"accounts withdrawn"})
}
