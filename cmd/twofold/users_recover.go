package main

import (
	"context"
	"net/http"
	"net/url"
)

type usersRecoverCommand struct {
	dataFlag
	jsonFlag
	Email string `arg:"" help:"The user's email."`
}

func (u usersRecoverCommand) Run(ctx context.Context, c *console) error {
	return u.operate(ctx, c, func(server *client) error {
		issued, err := call[struct {
			Link string `json:"link"`
		}](ctx, server, http.MethodPost, "/operator/users/recover", url.Values{"email": {u.Email}})
		if err != nil {
			return err
		}
		if u.JSON {
			return printJSON(c, issued)
		}
		return c.printf("This link works once, for 60 minutes, and is recorded in the history:\n%s\n", issued.Link)
	})
}
