package history

import (
	"reflect"
	"slices"

	"github.com/twofold/twofold/events"
)

// narrow returns an event as a member may know it, if at all. What they did
// themselves they know whole. Of another's deed they learn only their own part:
// lists keep just their accounts and, unless it concerns one of those, just them.
func (x *Index) narrow(r events.Recorded, viewer events.UserID) (narrowed events.Event, visible bool) {
	if r.Actor == viewer.Actor() {
		return r.Event, true
	}
	owned := func(account events.AccountID) bool { return x.Owner(account) == viewer }
	subjects := named(r.Event)
	owner := slices.ContainsFunc(subjects, func(s events.Subject) bool {
		return s.Kind == events.AccountSubject && owned(events.AccountID(s.ID))
	})
	if !owner && !slices.Contains(subjects, viewer.Subject()) {
		return nil, false
	}
	event := reflect.New(reflect.TypeOf(r.Event)).Elem()
	event.Set(reflect.ValueOf(r.Event))
	for _, field := range event.Fields() {
		if field.Kind() != reflect.Slice {
			continue
		}
		switch ids := field.Addr().Interface().(type) {
		case *[]events.AccountID:
			*ids = only(*ids, owned)
		case *[]events.UserID:
			*ids = only(*ids, func(user events.UserID) bool { return owner || user == viewer })
		}
	}
	return reflect.TypeAssert[events.Event](event)
}

func only[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(item T) bool { return !keep(item) })
}
