package main

import (
	"context"
	"fmt"
	"net/http"
	"regexp"
	"strconv"
	"strings"

	"github.com/twofold/twofold/events"
)

// roster is the users who exist now.
type roster []struct {
	ID          events.UserID
	Name, Email string
}

func loadRoster(ctx context.Context, server *client) (roster, error) {
	return call[roster](ctx, server, http.MethodGet, "/api/v1/users", nil)
}

var userByID = regexp.MustCompile(`^(?:user/|#)?(\d+)$`)

// find returns the ID of a user given by ID, email or name.
func (people roster) find(who string) (string, error) {
	who = strings.TrimSpace(who)
	if match := userByID.FindStringSubmatch(who); match != nil {
		return match[1], nil
	}
	// Emails come first, because a name can be made to look like another's email.
	for _, byName := range []bool{false, true} {
		for _, person := range people {
			if strings.EqualFold(person.Email, who) || (byName && strings.EqualFold(person.Name, who)) {
				return strconv.FormatInt(int64(person.ID), 10), nil
			}
		}
	}
	return "", fmt.Errorf("no user has the email or name %q; give a deleted user by ID", who)
}

func (people roster) name(id events.UserID) string {
	for _, person := range people {
		if person.ID == id {
			return printable(person.Name)
		}
	}
	return fmt.Sprintf("user #%d", id)
}
