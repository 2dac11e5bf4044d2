package web

import "net/url"

var confirmPage = page[confirmation]("confirm.html")

// confirmation asks before something that cannot be undone. Its form posts to
// the address that shows it.
type confirmation struct {
	// Question names who or what, as in "Delete Bo?".
	Question string
	// Consequences are a sentence each.
	Consequences []string
	Button       string
	// Back is the path that cancelling leads to.
	Back string
	// Carried are hidden fields, sent along with the answer.
	Carried url.Values
	// AskPassword adds the field "password".
	AskPassword bool
	Form        form
}

func (v *visit) confirm(c confirmation) error { return confirmPage.showAs(v, c.Form.status(), c) }
