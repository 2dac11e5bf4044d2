package events

import "time"

// ShareGranted lets users get an account's codes. None of them had a share in
// force.
type ShareGranted struct {
	Account AccountID `json:"account"`
	Users   []UserID  `json:"users"`
	// ExpiresAt is the first instant without access, or zero for never.
	ExpiresAt time.Time `json:"expires_at,omitzero"`
}

var _ = define[ShareGranted](Change, "The owner shared a 2FA account with named users.")

func (ShareGranted) Type() Type         { return "twofold.share.granted" }
func (e ShareGranted) Subject() Subject { return e.Account.Subject() }
func (e ShareGranted) Story() string {
	return "{actor} shared {account} with {users}" + until(e.ExpiresAt)
}

// ShareRevoked ends named shares.
type ShareRevoked struct {
	Account AccountID `json:"account"`
	Users   []UserID  `json:"users"`
	// Dormant means that the shares had expired, so nobody lost access.
	Dormant bool `json:"dormant"`
}

var _ = define[ShareRevoked](Change, "The owner stopped sharing a 2FA account with named users.")

func (ShareRevoked) Type() Type         { return "twofold.share.revoked" }
func (e ShareRevoked) Subject() Subject { return e.Account.Subject() }
func (e ShareRevoked) Story() string {
	if e.Dormant {
		return "{actor} removed the expired share of {account} with {users}"
	}
	return "{actor} stopped sharing {account} with {users}"
}

// AllUsersShareGranted lets every user but the owner, present or future, get an
// account's codes. It replaces the account's named shares.
type AllUsersShareGranted struct {
	Account AccountID `json:"account"`
	Owner   UserID    `json:"owner"`
	// ExpiresAt is the first instant without access, or zero for never.
	ExpiresAt time.Time `json:"expires_at,omitzero"`
}

var _ = define[AllUsersShareGranted](Change, "The owner shared a 2FA account with all users, in place of any named shares.")

func (AllUsersShareGranted) Type() Type         { return "twofold.all_users_share.granted" }
func (e AllUsersShareGranted) Subject() Subject { return e.Account.Subject() }
func (e AllUsersShareGranted) Story() string {
	return "{actor} shared {account} with all users" + until(e.ExpiresAt)
}

// AllUsersShareRevoked ends a share with all users.
type AllUsersShareRevoked struct {
	Account AccountID `json:"account"`
	Owner   UserID    `json:"owner"`
	// Dormant means that the share had expired or its scope was switched off,
	// so nobody lost access.
	Dormant bool `json:"dormant"`
}

var _ = define[AllUsersShareRevoked](Change, "The owner stopped sharing a 2FA account with all users.")

func (AllUsersShareRevoked) Type() Type         { return "twofold.all_users_share.revoked" }
func (e AllUsersShareRevoked) Subject() Subject { return e.Account.Subject() }
func (e AllUsersShareRevoked) Story() string {
	if e.Dormant {
		return "{actor} removed the inactive share of {account} with all users"
	}
	return "{actor} stopped sharing {account} with all users"
}

// ShareRescheduled changes when shares that are in force expire.
type ShareRescheduled struct {
	Account AccountID `json:"account"`
	// Users is empty for the share with all users.
	Users []UserID `json:"users,omitempty"`
	// ExpiresAt is the first instant without access, or zero for never.
	ExpiresAt time.Time `json:"expires_at,omitzero"`
}

var _ = define[ShareRescheduled](Change, "The owner changed when a share expires.")

func (ShareRescheduled) Type() Type         { return "twofold.share.rescheduled" }
func (e ShareRescheduled) Subject() Subject { return e.Account.Subject() }
func (e ShareRescheduled) Story() string {
	share := "the share of {account} with {users}"
	if len(e.Users) == 0 {
		share = "the share of {account} with all users"
	}
	if e.ExpiresAt.IsZero() {
		return "{actor} made " + share + " permanent"
	}
	return "{actor} made " + share + " last" + until(e.ExpiresAt)
}

func until(expiry time.Time) string {
	if expiry.IsZero() {
		return ""
	}
	return " until " + expiry.UTC().Format("2 Jan 2006 15:04 MST")
}
