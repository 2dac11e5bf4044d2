package signin

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/mileusna/useragent"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
)

// MaxRecordedEvents is how many of a user's newest sign-ins, failures and
// sign-outs are looked at. The audit history has the rest.
const MaxRecordedEvents = 5000

// Record is a sign-in or a failed attempt.
type Record struct {
	ID     events.ID
	Client events.Client
	// Browser, Platform and Device are guesses from the user agent, or empty.
	Browser, Platform, Device string
	// Method and SignedIn are zero for a sign-out whose sign-in is not known.
	Method              events.SignInMethod
	SignedIn, SignedOut time.Time
	Successful          bool
}

// RecordFilter narrows a list of records. A zero field sets no condition.
type RecordFilter struct {
	// Months admits those who signed in or out within so many months.
	Months int
	Limit  int
}

// RecordList is one user's records, newest first.
type RecordList struct {
	Records []Record
	// Zone is the one in which the caller reads times.
	Zone *time.Location
}

// Records reads sign-in records from history. It is safe for concurrent use.
type Records struct {
	state     *state.Store
	history   *history.Index
	keys      *keyring.Keyring
	retention time.Duration
}

// NewRecords returns the service.
func NewRecords(cfg config.SignIn, store *state.Store, index *history.Index, keys *keyring.Keyring) *Records {
	return &Records{state: store, history: index, keys: keys, retention: cfg.Retention}
}

// Of lists a user's records for themselves, an administrator or an auditor.
func (s *Records) Of(ctx context.Context, caller state.Caller, user events.UserID, filter RecordFilter) (list RecordList, err error) {
	var position eventlog.Position
	now, err := state.Query(ctx, s.state, caller, func(m state.Moment) (time.Time, error) {
		position, list.Zone = m.Tip.Position, m.Preferences(m.Me).Zone()
		_, err := m.User(user)
		if user != m.Me.ID {
			err = cmp.Or(m.RequireAuditor(), err)
		}
		return m.Now, err
	})
	if err != nil {
		return RecordList{}, err
	}
	found, err := s.history.Events(ctx, position, history.Filter{
		Types: []events.Type{events.SignedIn{}.Type(), events.SignInFailed{}.Type(), events.SignedOut{}.Type()},
		User:  user, Since: now.Add(-s.retention), Descending: true, Limit: MaxRecordedEvents,
	})
	if err != nil {
		return RecordList{}, err
	}
	records, err := s.pair(ctx, found)
	list.Records = filter.apply(records, now)
	return list, err
}

// pair gives each sign-out to the newest sign-in before it from the same client.
// Both lists are newest first.
func (s *Records) pair(ctx context.Context, found []envelope.Envelope) (records []Record, err error) {
	open := map[events.Client]int{}
	for _, sealed := range slices.Backward(found) {
		record, err := s.read(ctx, sealed)
		if err != nil {
			return nil, err
		}
		if i, isOpen := open[record.Client]; isOpen && record.SignedIn.IsZero() {
			records[i].SignedOut = record.SignedOut
			delete(open, record.Client)
			continue
		}
		if record.Successful {
			open[record.Client] = len(records)
		}
		records = append(records, record)
	}
	slices.Reverse(records)
	return records, nil
}

func (s *Records) read(ctx context.Context, sealed envelope.Envelope) (Record, error) {
	recorded, err := sealed.Open(ctx, s.keys)
	if err != nil {
		return Record{}, err
	}
	record := Record{ID: recorded.ID}
	switch e := recorded.Event.(type) {
	case events.SignedIn:
		record.SignedIn, record.Method, record.Successful = recorded.Time, e.Method, true
	case events.SignInFailed:
		record.SignedIn, record.Method = recorded.Time, e.Method
	default:
		record.SignedOut = recorded.Time
	}
	record.Client, err = sealed.Client(ctx, s.keys)
	return record, err
}

func (f RecordFilter) apply(records []Record, now time.Time) []Record {
	if f.Months > 0 {
		since := now.AddDate(0, -f.Months, 0)
		records = slices.DeleteFunc(records, func(r Record) bool { return r.SignedIn.Before(since) && r.SignedOut.Before(since) })
	}
	if f.Limit > 0 {
		records = records[:min(len(records), f.Limit)]
	}
	for i := range records {
		records[i].describeClient()
	}
	return records
}

func (r *Record) describeClient() {
	agent := useragent.Parse(r.Client.UserAgent)
	r.Browser, r.Platform = agent.Name, agent.OS
	switch {
	case agent.Tablet:
		r.Device = "tablet"
	case agent.Mobile:
		r.Device = "phone"
	case agent.Desktop:
		r.Device = "desktop"
	}
}
