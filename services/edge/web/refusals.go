package web

import (
	"cmp"
	"errors"

	"github.com/twofold/twofold/platform/refusal"
)

// mendable returns the words of a refusal after which trying again may help.
func mendable(err error) (message string, is bool) {
	if problems, invalid := errors.AsType[refusal.Fields](err); invalid {
		return problems.Error(), true
	}
	refused, is := errors.AsType[*refusal.Error](err)
	if !is {
		return "", false
	}
	switch refused.Kind {
	case refusal.Unauthenticated, refusal.Idle, refusal.Forbidden, refusal.NotFound, refusal.ProxyIdentityMissing:
		return "", false
	default:
		return refused.Message, true
	}
}

func wordsOf(err error) string {
	if refused, is := errors.AsType[*refusal.Error](err); is {
		return refused.Message
	}
	message, _ := mendable(err)
	return cmp.Or(message, "The fault is the server's, and its log says what happened.")
}

// blame makes one refusal the problem of a field, and passes any other error on.
func blame(name string, refused *refusal.Error, err error) error {
	if errors.Is(err, refused) {
		return refusal.Field(name, refused.Message)
	}
	return err
}

// about makes a refusal of a lone value the problem of the field that held it.
func about(name string, err error) error {
	if message, mendable := mendable(err); mendable {
		return refusal.Field(name, message)
	}
	return err
}

// ruledOut returns the words of a refusal that comes from how people sign in
// here, which a page shows in place of its content. It passes other errors on.
func ruledOut(err error) (why string, other error) {
	switch refusal.KindOf(err) {
	case refusal.Unsupported, refusal.Forbidden, refusal.Disallowed:
		return wordsOf(err), nil
	default:
		return "", err
	}
}
