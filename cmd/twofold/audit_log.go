package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"net/url"
	"strconv"
	"sync"
	"time"

	"github.com/twofold/twofold/services/audit"
)

type auditLogCommand struct {
	sourceFlags
	JSON   bool `xor:"format" help:"Print JSON, one event a line."`
	CSV    bool `xor:"format" help:"Print CSV."`
	Follow bool `short:"f" xor:"order,end" help:"Go on printing events as they happen."`

	Type    []string `placeholder:"TYPE" help:"Only these types, such as user.promoted or 'share.*'."`
	Actor   string   `placeholder:"WHO" help:"Only what this user (ID, email or name), or operator, system, sso or anonymous, did."`
	User    string   `placeholder:"WHO" help:"Only events about this user."`
	Person  string   `placeholder:"WHO" help:"Only events by or about this user."`
	Account string   `placeholder:"ID" help:"Only events about this account."`
	Since   string   `placeholder:"TIME" help:"Only from this date or time on (UTC, unless it has an offset)."`
	Until   string   `placeholder:"TIME" help:"Only up to and including this date or time."`
	After   string   `placeholder:"ID" help:"Start after this event."`
	Desc    bool     `xor:"order" help:"Newest first."`
	Limit   uint32   `xor:"end" placeholder:"N" help:"Stop after this many events."`
}

// Validate makes a bad filter wrong usage, before anything is started.
func (l auditLogCommand) Validate() error {
	_, err := audit.ParseFilter(l.query(), time.UTC)
	return asUsage(err)
}

// query has the filters that name nobody.
func (l auditLogCommand) query() url.Values {
	query := url.Values{"type": l.Type, "account": {l.Account}, "since": {l.Since}, "until": {l.Until}, "after": {l.After}}
	if l.Desc {
		query.Set("order", "desc")
	}
	return query
}

func (l auditLogCommand) Run(ctx context.Context, c *console) error {
	query, show := l.query(), l.printer(c)
	err := l.connect(ctx, c, func(server *client) error {
		if err := l.addPeople(ctx, server, query); err != nil {
			return err
		}
		return l.printPast(ctx, c, server, query, show)
	})
	if err != nil || !l.Follow {
		return err
	}
	return l.follow(ctx, c, query, show)
}

func (l auditLogCommand) addPeople(ctx context.Context, server *client, query url.Values) error {
	load := sync.OnceValues(func() (roster, error) { return loadRoster(ctx, server) })
	for field, who := range map[string]string{"actor": l.Actor, "user": l.User, "person": l.Person} {
		if _, err := audit.ParseFilter(url.Values{field: {who}}, time.UTC); err != nil {
			people, err := load()
			if err != nil {
				return err
			}
			if who, err = people.find(who); err != nil {
				return err
			}
		}
		query.Set(field, who)
	}
	return nil
}

// printPast leaves the query's cursor at the last event printed.
func (l auditLogCommand) printPast(ctx context.Context, c *console, server *client, query url.Values, show linePrinter) error {
	for left := cmp.Or(int(l.Limit), math.MaxInt); ; {
		query.Set("limit", strconv.Itoa(min(left, audit.MaxLimit)))
		page, err := askHistory[audit.Timeline](ctx, c, server, "/api/v1/history/timeline", query)
		if err != nil {
			return err
		}
		if len(page.Lines) > 0 {
			query.Set("after", page.Lines[len(page.Lines)-1].ID.String())
		}
		left -= len(page.Lines)
		if err := show(page.Lines...); err != nil || page.Next == nil || left <= 0 {
			return err
		}
	}
}

type linePrinter func(...audit.Line) error

func (l auditLogCommand) printer(c *console) linePrinter {
	if l.CSV {
		return audit.NewCSV(c.out).Write
	}
	out := bufio.NewWriter(c.out)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return func(lines ...audit.Line) error {
		for _, line := range lines {
			if !l.JSON {
				_, _ = fmt.Fprintf(out, "%-9s %s  %s\n", line.ID, line.Time.Format(time.RFC3339), printable(line.Sentence)) // Flush reports it
			} else if err := encoder.Encode(line); err != nil {
				return err
			}
		}
		return out.Flush()
	}
}
