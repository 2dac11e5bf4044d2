package demo

import (
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/services/sharing"
	"github.com/twofold/twofold/services/vault"
)

// forGood is the length of a share that does not expire.
const forGood = 0

// adds creates an account with a random secret and the service's icon.
func (p *person) adds(s service, name, group string) events.AccountID {
	icon, err := p.icons.Upload(p.ctx, p.signedIn(), s.icon())
	p.did(err)
	fields := vault.Fields{Type: string(otp.TOTP), Service: s.name, Name: name, Icon: icon}
	if s.counts {
		fields.Type = string(otp.HOTP)
	}
	account, err := p.vault.Create(p.ctx, p.signedIn(), vault.Form{Fields: fields, Group: new(p.group(group))}, vault.Reveal{})
	p.did(err)
	return account.ID
}

// group returns their group of that name, which they create if need be.
func (p *person) group(name string) events.GroupID {
	if name != "" && p.groups[name] == 0 {
		created, err := p.vault.CreateGroup(p.ctx, p.signedIn(), events.GroupDetails{Name: name, ShowInChips: true})
		p.groups[name] = created.ID
		p.did(err)
	}
	return p.groups[name]
}

func (p *person) getsCode(account events.AccountID) {
	_, err := p.vault.Code(p.ctx, p.signedIn(), account)
	p.did(err)
}

func (p *person) triesForCode(account events.AccountID) {
	_, err := p.vault.Code(p.ctx, p.signedIn(), account)
	p.wasRefused(err, events.AccessDenied{Action: "accounts.code", Account: account})
}

func (p *person) exports(accounts ...events.AccountID) {
	_, err := p.vault.Export(p.ctx, p.signedIn(), accounts)
	p.did(err)
}

func (p *person) shares(account events.AccountID, length time.Duration, with ...*person) {
	share := sharing.ShareWithUsers{Account: account}
	if length != forGood {
		share.ExpiresAt = p.clock.Now().Add(length).Truncate(day) // at midnight, when nobody is at work
	}
	for _, other := range with {
		share.Users = append(share.Users, other.id)
	}
	_, err := p.sharing.Share(p.ctx, p.signedIn(), share)
	p.did(err)
}

func (p *person) sharesWithAll(account events.AccountID) {
	_, err := p.sharing.ShareWithAll(p.ctx, p.signedIn(), sharing.ShareWithAll{Account: account})
	p.did(err)
}

func (p *person) revokes(account events.AccountID, from *person) {
	p.did(p.sharing.Revoke(p.ctx, p.signedIn(), account, from.id))
}

func (p *person) transfers(account events.AccountID, to *person) {
	p.did(p.sharing.Transfer(p.ctx, p.signedIn(), account, to.id, p.password))
}

// rotates gives an account a new secret.
func (p *person) rotates(id events.AccountID) {
	account, err := p.vault.Show(p.ctx, p.signedIn(), id, vault.Reveal{})
	if err == nil {
		_, err = p.vault.Update(p.ctx, p.signedIn(), vault.UpdateAccount{Account: id, Group: account.Group, Fields: vault.Fields{
			Type: string(account.OTP.Type), Service: account.OTP.Service, Name: account.OTP.Name, Icon: account.Icon, Secret: otp.NewSecret(),
		}})
	}
	p.did(err)
}
