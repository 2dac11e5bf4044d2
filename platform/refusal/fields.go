package refusal

import (
	"errors"
	"slices"
	"strings"
)

// Problem is what is wrong with one field of the input.
type Problem struct {
	Field   string
	Message string
}

// Fields is a refusal that lists every failing field. The zero value is ready
// to collect problems.
type Fields []Problem

// Field refuses one field.
func Field(field, message string) error { return Fields{{field, message}} }

// Add notes a problem, unless the field has one already.
func (f *Fields) Add(field, message string) {
	if f.Of(field) == "" {
		*f = append(*f, Problem{field, message})
	}
}

// Merge takes over the problems in err. It returns err if that is any other
// kind of error.
func (f *Fields) Merge(err error) error {
	others, ok := errors.AsType[Fields](err)
	if !ok {
		return err
	}
	for _, problem := range others {
		f.Add(problem.Field, problem.Message)
	}
	return nil
}

// Of returns the problem with a field, or "".
func (f Fields) Of(field string) string {
	if i := slices.IndexFunc(f, func(p Problem) bool { return p.Field == field }); i >= 0 {
		return f[i].Message
	}
	return ""
}

// Err returns f as an error, or nil if nothing is wrong.
func (f Fields) Err() error {
	if len(f) == 0 {
		return nil
	}
	return f
}

func (f Fields) Error() string {
	messages := make([]string, len(f))
	for i, problem := range f {
		messages[i] = problem.Message
	}
	return strings.Join(messages, " ")
}
