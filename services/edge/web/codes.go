package web

import (
	"github.com/twofold/twofold/platform/importer"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/icons"
	"github.com/twofold/twofold/services/imports"
	"github.com/twofold/twofold/services/sharing"
	"github.com/twofold/twofold/services/vault"
)

const (
	manageCodesPath = "/accounts/manage"
	importCodesPath = "/accounts/import"
	addAccountPath  = "/account/create"
	groupsPath      = "/groups"
	oneAccountPath  = "/account/{account:[0-9]+}"

	// codeUploadLimit has room for the largest import once a form has carried it as text.
	codeUploadLimit = 2 * importer.MaxBytes
)

// CodePages are the pages about a user's 2FA accounts. It is safe for concurrent use.
type CodePages struct {
	*Site
	state     *state.Store
	vault     *vault.Service
	sharing   *sharing.Service
	icons     *icons.Service
	imports   *imports.Service
	parcelKey keyring.Key
}

// NewCodePages returns the pages.
func NewCodePages(site *Site, store *state.Store, keys *keyring.Keyring,
	accounts *vault.Service, shares *sharing.Service, pictures *icons.Service, importing *imports.Service,
) *CodePages {
	return &CodePages{site, store, accounts, shares, pictures, importing, keys.Derive("imports under way")}
}

// CodeRoutes list a user's accounts, and reveal their codes.
func CodeRoutes(p *CodePages) route.Group {
	return p.group(
		p.get("codes", home, route.Member, p.list),
		p.post("codes.view_group", home+"/group", route.Member, p.viewGroup),
		p.post("codes.reveal", oneAccountPath+"/code", route.Member, p.reveal),
		p.post("codes.renew", home+"/codes", route.Member, p.renew),
	)
}

// CodeManageRoutes act on many accounts at once.
func CodeManageRoutes(p *CodePages) route.Group {
	return p.group(
		p.get("codes.manage", manageCodesPath, route.Member, p.manage),
		p.post("codes.order", home+"/order", route.Member, p.order),
		p.post("codes.move", home+"/move", route.Member, p.withSelection(p.move)),
		p.post("codes.delete", home+"/delete", route.Member, p.withOwnSelection(p.deleteMany)),
		p.post("codes.export", home+"/export", route.Member, p.withOwnSelection(p.export)),
		p.get("codes.import", importCodesPath, route.Member, func(v *visit) error { return showImportForm(v, form{}) }),
		takingFiles(p.post("codes.import.preview", importCodesPath, route.Member, p.readImport)),
		takingFiles(p.post("codes.import.save", importCodesPath+"/save", route.Member, p.saveImport)),
	)
}

// CodeAccountRoutes add an account, and let its owner look after it.
func CodeAccountRoutes(p *CodePages) route.Group {
	return p.group(
		p.get("codes.add", addAccountPath, route.Member, func(v *visit) error { return p.showAdd(v, form{}) }),
		takingFiles(p.post("codes.add.typed", addAccountPath, route.Member, p.addTyped)),
		takingFiles(p.post("codes.add.scanned", addAccountPath+"/scan", route.Member, p.addScanned)),
		p.get("codes.edit", oneAccountPath+"/edit", route.Member, p.withAccount(p.edit)),
		takingFiles(p.post("codes.edit.save", oneAccountPath+"/edit", route.Member, p.withOwnAccount(p.saveEdit))),
		p.get("codes.qrcode", oneAccountPath+"/qrcode", route.Member, p.withOwnAccount(offerQRCode)),
		p.post("codes.qrcode.reveal", oneAccountPath+"/qrcode", route.Member, p.withOwnAccount(p.revealQRCode)),
		p.get("codes.log", oneAccountPath+"/log", route.Member, p.withOwnAccount(p.codeLog)),
	)
}

// CodeSharingRoutes let an owner lend an account's codes, or give it away.
func CodeSharingRoutes(p *CodePages) route.Group {
	const shares = oneAccountPath + "/sharing"
	return p.group(
		p.get("codes.shares", shares, route.Member, p.withOwnAccount(func(v *visit, a shownAccount) error { return p.showShares(v, a, form{}) })),
		p.post("codes.shares.grant", shares, route.Member, p.withOwnAccount(p.share)),
		p.post("codes.shares.revoke_all", shares+"/stop", route.Member, p.withOwnAccount(p.stopSharing)),
		p.post("codes.shares.revoke", shares+"/{user:[0-9]+}/stop", route.Member, p.withOwnAccount(p.revokeShare)),
		p.get("codes.transfer", oneAccountPath+"/transfer", route.Member, p.withOwnAccount(func(v *visit, a shownAccount) error { return p.showTransfer(v, a, form{}) })),
		p.post("codes.transfer.send", oneAccountPath+"/transfer", route.Member, p.withOwnAccount(p.transfer)),
	)
}

// CodeGroupRoutes let users keep their groups.
func CodeGroupRoutes(p *CodePages) route.Group {
	const one = "/group/{group:[0-9]+}"
	return p.group(
		p.get("groups", groupsPath, route.Member, func(v *visit) error { return p.showGroups(v, form{}) }),
		p.post("groups.create", groupsPath, route.Member, p.createGroup),
		p.post("groups.order", groupsPath+"/order", route.Member, p.orderGroups),
		p.get("groups.rename", one+"/edit", route.Member, p.withGroup(editGroup)),
		p.post("groups.rename.send", one+"/edit", route.Member, p.withGroup(p.renameGroup)),
		p.get("groups.delete", one+"/delete", route.Member, p.withGroup(askToDeleteGroup)),
		p.post("groups.delete.send", one+"/delete", route.Member, p.withGroup(p.deleteGroup)),
	)
}

func takingFiles(r route.Route) route.Route {
	r.MaxBody = codeUploadLimit
	return r
}
