package audit

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/history"
)

// ParseFilter reads a query string: type, actor, user, person, account, since,
// until, order, after and limit. A time without an offset is in zone. It
// returns [refusal.Fields] for every bad value.
func ParseFilter(query url.Values, zone *time.Location) (history.Filter, error) {
	p := parser{query: query}
	const aUser, aTime = `a user's ID, such as "3"`, `a date or time, such as "2030-01-31" or "2030-01-31T09:00:00Z"`
	filter := history.Filter{
		Types:      p.types(),
		Actor:      field(&p, "actor", `"user/3", "operator", "system", "sso" or "anonymous"`, parseActor),
		User:       field(&p, "user", aUser, parseID[events.UserID]),
		Person:     field(&p, "person", aUser, parseID[events.UserID]),
		Account:    field(&p, "account", `an account's ID, such as "42"`, parseID[events.AccountID]),
		Since:      field(&p, "since", aTime, func(text string) (time.Time, bool) { return parseTime(text, zone, startOfDay) }),
		Until:      field(&p, "until", aTime, func(text string) (time.Time, bool) { return parseTime(text, zone, endOfDay) }),
		Descending: field(&p, "order", `"asc" or "desc"`, parseOrder),
		After:      field(&p, "after", `an event's ID, such as "12-0"`, parseCursor),
		Limit:      field(&p, "limit", fmt.Sprintf("a number from 1 to %d", MaxLimit), parseLimit),
	}
	if !filter.Until.IsZero() && filter.Until.Before(filter.Since) {
		p.problems.Add("until", "The until field must not be earlier than since.")
	}
	return filter, p.problems.Err()
}

type parser struct {
	query    url.Values
	problems refusal.Fields
}

func field[T any](p *parser, name, expects string, parse func(string) (T, bool)) (value T) {
	if len(p.query[name]) > 1 {
		p.problems.Add(name, fmt.Sprintf("The %s field must be given only once.", name))
	}
	text := strings.TrimSpace(p.query.Get(name))
	if text == "" {
		return value
	}
	parsed, ok := parse(text)
	if !ok {
		p.problems.Add(name, fmt.Sprintf("The %s field must be %s.", name, expects))
		return value
	}
	return parsed
}

// types takes lists, repeats, names without "twofold." and "noun.*".
func (p *parser) types() (types []events.Type) {
	list := strings.ToLower(strings.Join(p.query["type"], ","))
	for name := range strings.FieldsFuncSeq(list, func(c rune) bool { return c == ',' || unicode.IsSpace(c) }) {
		prefix, wild := strings.CutSuffix("twofold."+strings.TrimPrefix(name, "twofold."), "*")
		known := false
		for _, t := range allTypes() {
			if string(t) == prefix || (wild && strings.HasPrefix(string(t), prefix)) {
				if known = true; !slices.Contains(types, t) {
					types = append(types, t)
				}
			}
		}
		if !known {
			p.problems.Add("type", fmt.Sprintf(`There is no event type %.60q. Name one such as "twofold.user.promoted", or several as in "user.*".`, name))
			return nil
		}
	}
	return types
}

var allTypes = sync.OnceValue(func() []events.Type { return typesWhere(func(events.Event) bool { return true }) })

func typesWhere(keep func(events.Event) bool) (types []events.Type) {
	for _, definition := range events.Catalog() {
		if keep(definition.Zero) {
			types = append(types, definition.Zero.Type())
		}
	}
	return types
}

// parseID takes "3", "#3" and "user/3".
func parseID[ID interface {
	~int64
	Subject() events.Subject
}](text string) (ID, bool) {
	text = strings.TrimPrefix(strings.TrimPrefix(text, string(ID(0).Subject().Kind)+"/"), "#")
	id, err := strconv.ParseInt(text, 10, 64)
	return ID(id), err == nil && id > 0
}

func parseActor(text string) (events.Actor, bool) {
	actor := events.Actor(strings.ToLower(text))
	if user, isUser := parseID[events.UserID](string(actor)); isUser {
		return user.Actor(), true
	}
	_, known := otherActors[actor]
	return actor, known
}

func parseOrder(text string) (descending, ok bool) {
	descending = strings.EqualFold(text, "desc")
	return descending, descending || strings.EqualFold(text, "asc")
}

func parseCursor(text string) (events.ID, bool) {
	id, err := events.ParseID(text)
	return id, err == nil
}

func parseLimit(text string) (int, bool) {
	limit, err := strconv.Atoi(text)
	return limit, err == nil && limit >= 1 && limit <= MaxLimit
}
