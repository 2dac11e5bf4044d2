package main

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/audit"
)

type auditLogCommand struct {
	sourceFlags
	jsonFlag
}

type toldEvent struct {
	ID       events.ID    `json:"id"`
	Time     time.Time    `json:"time"`
	Type     events.Type  `json:"type"`
	Actor    events.Actor `json:"actor"`
	Sentence string       `json:"sentence"`
}

type toldPage struct {
	Events []toldEvent `json:"events"`
	Next   string      `json:"next"`
}

func (l auditLogCommand) Run(ctx context.Context, c *console) error {
	return l.connect(ctx, c, func(server *client) error {
		for query := (url.Values{"limit": {strconv.Itoa(audit.MaxLimit)}}); ; {
			page, err := call[toldPage](ctx, server, http.MethodGet, "/api/v1/history/timeline", query)
			for _, event := range page.Events {
				err = cmp.Or(err, l.print(c, event))
			}
			if err != nil || page.Next == "" {
				return err
			}
			query.Set("after", page.Next)
		}
	})
}

func (l auditLogCommand) print(c *console, event toldEvent) error {
	if l.JSON {
		return json.NewEncoder(c.out).Encode(event)
	}
	return c.printf("%-9s %s  %s\n", event.ID, event.Time.Format(time.RFC3339), printable(event.Sentence))
}
