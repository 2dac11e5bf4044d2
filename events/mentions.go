package events

import (
	"reflect"
	"strings"
)

// Mention is a public field that names users or accounts.
type Mention struct {
	// Field is the JSON name, as [Event.Story] uses it.
	Field    string
	Subjects []Subject
}

// Mentions lists the users and accounts that e names in its public part.
func Mentions(e Event) []Mention {
	var mentions []Mention
	for field, value := range reflect.ValueOf(e).Fields() {
		if subjects := subjectsIn(value); len(subjects) > 0 {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			mentions = append(mentions, Mention{Field: name, Subjects: subjects})
		}
	}
	return mentions
}

func subjectsIn(field reflect.Value) []Subject {
	if field.Kind() == reflect.Struct || field.IsZero() {
		return nil
	}
	switch ids := field.Interface().(type) {
	case UserID:
		return []Subject{ids.Subject()}
	case AccountID:
		return []Subject{ids.Subject()}
	case []UserID:
		return subjectsOf(ids)
	case []AccountID:
		return subjectsOf(ids)
	}
	return nil
}

func subjectsOf[T interface{ Subject() Subject }](ids []T) []Subject {
	subjects := make([]Subject, len(ids))
	for i, id := range ids {
		subjects[i] = id.Subject()
	}
	return subjects
}
