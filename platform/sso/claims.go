package sso

import (
	"cmp"
	"encoding/json"
	"strings"
)

// claims describe a person, in an ID token or from userinfo.
type claims struct {
	Subject           subject    `json:"sub"`
	Name              string     `json:"name"`
	Nickname          string     `json:"nickname"`
	PreferredUsername string     `json:"preferred_username"`
	Email             string     `json:"email"`
	EmailVerified     *flag      `json:"email_verified"`
	Groups            *groupList `json:"groups"`
}

// over fills c's gaps from other. A verdict on one email never passes to another.
func (c claims) over(other claims) claims {
	switch c.Email {
	case "":
		c.Email, c.EmailVerified = other.Email, other.EmailVerified
	case other.Email:
		c.EmailVerified = cmp.Or(c.EmailVerified, other.EmailVerified)
	}
	c.Name = cmp.Or(c.Name, other.Name)
	c.Nickname = cmp.Or(c.Nickname, other.Nickname)
	c.PreferredUsername = cmp.Or(c.PreferredUsername, other.PreferredUsername)
	c.Groups = cmp.Or(c.Groups, other.Groups)
	return c
}

func (c claims) identity() Identity {
	identity := Identity{
		Provider: OpenID, Subject: string(c.Subject), Name: c.Name, Nickname: cmp.Or(c.Nickname, c.PreferredUsername),
		Email: c.Email, EmailVerified: c.Email != "" && c.EmailVerified != nil && bool(*c.EmailVerified),
	}
	if c.Groups != nil {
		identity.Groups, identity.HasGroups = *c.Groups, true
	}
	return identity
}

// subject is a string, which some providers send as a number.
type subject string

func (s *subject) UnmarshalJSON(data []byte) error {
	var number json.Number
	if data[0] != '"' && json.Unmarshal(data, &number) == nil {
		*s = subject(number)
		return nil
	}
	return json.Unmarshal(data, (*string)(s))
}

// flag is a boolean, which some providers send as a string.
type flag bool

func (f *flag) UnmarshalJSON(data []byte) error {
	*f = flag(strings.EqualFold(strings.Trim(string(data), `"`), "true"))
	return nil
}

// groupList is a list of names, which some providers send as a string when
// there is one. Any other shape names no group.
type groupList []string

func (g *groupList) UnmarshalJSON(data []byte) error {
	var names []string
	var name string
	if json.Unmarshal(data, &names) == nil {
		*g = names
	} else if json.Unmarshal(data, &name) == nil {
		*g = groupList{name}
	}
	return nil
}
