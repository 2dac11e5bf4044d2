package web_test

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/twofold/twofold/internal/apiclient"
)

// The values of a switch.
const (
	switchedOn  = "1"
	switchedOff = ""
)

// send presses the button with these words, after filling in label and value pairs.
func (p shownPage) send(words string, pairs ...string) shownPage {
	p.browser.T.Helper()
	button := p.worded("button", words)
	if _, disabled := lookUpAttribute(button, "disabled"); disabled {
		p.browser.T.Fatalf("the button %s is disabled", words)
	}
	form := p.formOf(button)
	values := url.Values{}
	for node := range form.Descendants() {
		if value, sent := sentValue(node); sent {
			values.Add(attribute(node, "name"), value)
		}
	}
	if name := attribute(button, "name"); name != "" {
		values.Set(name, attribute(button, "value"))
	}
	for pair := range slices.Chunk(pairs, 2) {
		control := p.control(pair[0])
		if values.Set(attribute(control, "name"), pair[1]); pair[1] == switchedOff && attribute(control, "type") == "checkbox" {
			values.Del(attribute(control, "name"))
		}
	}
	path := p.path
	if action := cmp.Or(attribute(button, "formaction"), attribute(form, "action")); action != "" {
		path = inSite(p.browser, action)
	}
	return postForm(p.browser.With("Referer", p.browser.Base()+p.path), path, values)
}

func postForm(browser *apiclient.Client, path string, values url.Values) shownPage {
	browser.T.Helper()
	return arrive(browser, path, browser.Send(http.MethodPost, path, "application/x-www-form-urlencoded", []byte(values.Encode())))
}

func (p shownPage) formOf(button *html.Node) *html.Node {
	for parent := range button.Ancestors() {
		if parent.Data == "form" && attribute(button, "form") == "" {
			return parent
		}
	}
	return p.byID(attribute(button, "form"))
}

// sentValue returns what a browser would send for an untouched control.
func sentValue(node *html.Node) (value string, sent bool) {
	if _, disabled := lookUpAttribute(node, "disabled"); disabled || attribute(node, "name") == "" {
		return "", false
	}
	switch node.Data {
	case "input":
		_, checked := lookUpAttribute(node, "checked")
		if kind := attribute(node, "type"); (kind == "checkbox" || kind == "radio") && !checked {
			return "", false
		}
		return attribute(node, "value"), true
	case "textarea":
		return rawText(node), true
	case "select":
		for option := range node.Descendants() {
			if _, selected := lookUpAttribute(option, "selected"); option.Data == "option" && (selected || !sent) {
				value, sent = attribute(option, "value"), true
			}
		}
	}
	return value, sent
}

// holds expects the control with a label to hold a value.
func (p shownPage) holds(label, want string) shownPage {
	p.browser.T.Helper()
	if value, _ := sentValue(p.control(label)); value != want {
		p.browser.T.Errorf("%s holds %q, want %q", label, value, want)
	}
	return p
}

// blames expects a problem with these words beside the control with a label.
func (p shownPage) blames(label, words string) shownPage {
	p.browser.T.Helper()
	control := p.control(label)
	id, _, _ := strings.Cut(attribute(control, "aria-describedby"), " ")
	if attribute(control, "aria-invalid") != "true" || p.Status < http.StatusBadRequest || !strings.Contains(wordsIn(p.byID(id)), words) {
		p.browser.T.Errorf("%s is not blamed for %q in a reply with the status %d:\n%s", label, words, p.Status, wordsIn(p.root))
	}
	return p
}

// locks expects the control with a label to be disabled.
func (p shownPage) locks(label string) shownPage {
	p.browser.T.Helper()
	if _, disabled := lookUpAttribute(p.control(label), "disabled"); !disabled {
		p.browser.T.Errorf("%s can be changed", label)
	}
	return p
}
