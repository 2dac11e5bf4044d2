package web

import "github.com/twofold/twofold/services/users"

func (p managePages) askToReset(v *visit, user users.Detail) error {
	return v.confirm(confirmation{
		Question: "Reset the password of " + user.Name + "?", Button: "Reset password", Back: managePath(user.ID),
		Consequences: []string{
			"Their password stops working at once, and they are signed out everywhere.",
			"A link to choose a new one goes to " + user.Email + ". It works for 60 minutes, and replaces any earlier link.",
		},
	})
}

func (p managePages) reset(v *visit, user users.Detail) error {
	return v.finish(managePath(user.ID), "The password is reset, and a link is on its way to "+user.Email+".",
		p.recovery.ForceReset(v.Context(), v.Caller, user.ID))
}

func (p managePages) resend(v *visit, user users.Detail) error {
	return v.finish(managePath(user.ID), "A new link is on its way to "+user.Email+". The password is unchanged.",
		p.recovery.Resend(v.Context(), v.Caller, user.ID))
}

func (p managePages) askToRevokeTokens(v *visit, user users.Detail) error {
	return v.confirm(confirmation{
		Question: "Revoke the tokens of " + user.Name + "?", Button: "Revoke " + count(user.Tokens, "token"), Back: managePath(user.ID),
		Consequences: []string{"Their scripts and browser extensions stop working at once. This cannot be undone."},
	})
}

func (p managePages) revokeTokens(v *visit, user users.Detail) error {
	return v.finish(managePath(user.ID), "The tokens of "+user.Name+" are revoked.", p.users.RevokeAllTokens(v.Context(), v.Caller, user.ID))
}

func (p managePages) askToRevokePasskeys(v *visit, user users.Detail) error {
	return v.confirm(confirmation{
		Question: "Revoke the passkeys of " + user.Name + "?", Button: "Revoke " + count(user.Passkeys, "passkey"), Back: managePath(user.ID),
		Consequences: []string{"They sign in with their password again, even if they had chosen passkeys only. This cannot be undone."},
	})
}

func (p managePages) revokePasskeys(v *visit, user users.Detail) error {
	return v.finish(managePath(user.ID), "The passkeys of "+user.Name+" are revoked.", p.passkeys.RevokeAll(v.Context(), v.Caller, user.ID))
}

func (p managePages) askToDelete(v *visit, user users.Detail) error {
	stake, err := p.users.Stake(v.Context(), v.Caller, user.ID)
	if err != nil {
		return err
	}
	if stake.OnlyAdmin {
		return v.refused(managePath(user.ID), users.ErrLastAdmin)
	}
	question, they := "Delete "+user.Name+"?", "They"
	if user.ID == v.me.ID {
		question, they = "Delete your own account, "+user.Name+"?", "You"
	}
	return v.confirm(confirmation{Question: question, Consequences: lossesOf(they, stake), Button: "Delete this user", Back: managePath(user.ID)})
}

func (p managePages) delete(v *visit, user users.Detail) error {
	if err := p.users.Delete(v.Context(), v.Caller, user.ID); err != nil {
		return v.refused(managePath(user.ID), err)
	}
	if user.ID == v.me.ID {
		return v.finish("/login", "Your account is deleted.", p.gate.SignOut(v.w, v.Request))
	}
	return v.done(usersPath, user.Name+" is deleted.")
}
