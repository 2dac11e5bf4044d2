// Package web_test uses the pages as a browser without JavaScript does.
package web_test

import (
	"bytes"
	"net/url"
	"strings"

	"golang.org/x/net/html"

	"github.com/twofold/twofold/internal/apiclient"
)

// shownPage is a page at which a browser has arrived.
type shownPage struct {
	apiclient.Reply
	browser *apiclient.Client
	// path has the query, and is without APP_SUBDIRECTORY.
	path string
	root *html.Node
}

// openPage follows redirects.
func openPage(browser *apiclient.Client, path string) shownPage {
	browser.T.Helper()
	return arrive(browser, path, browser.Get(path))
}

func arrive(browser *apiclient.Client, path string, reply apiclient.Reply) shownPage {
	browser.T.Helper()
	for hops := 0; reply.Header.Get("Location") != ""; hops++ {
		if hops == 5 {
			browser.T.Fatalf("%s redirects for ever", path)
		}
		path = inSite(browser, reply.Header.Get("Location"))
		reply = browser.Get(path)
	}
	root, err := html.Parse(bytes.NewReader(reply.Body))
	if err != nil {
		browser.T.Fatal(err)
	}
	return shownPage{reply, browser, path, root}
}

// inSite returns a link's path, which must lie under APP_SUBDIRECTORY.
func inSite(browser *apiclient.Client, link string) string {
	browser.T.Helper()
	base, _ := url.Parse(browser.Base())
	path, inside := strings.CutPrefix(link, base.Path)
	if !inside || !strings.HasPrefix(path, "/") || strings.HasPrefix(path, "//") {
		browser.T.Fatalf("%s leaves the site", link)
	}
	path, _, _ = strings.Cut(path, "#")
	return path
}

func attribute(node *html.Node, name string) string {
	value, _ := lookUpAttribute(node, name)
	return value
}

func lookUpAttribute(node *html.Node, name string) (value string, has bool) {
	for _, a := range node.Attr {
		if a.Key == name {
			return a.Val, true
		}
	}
	return "", false
}

func rawText(node *html.Node) string {
	var text strings.Builder
	for inner := range node.Descendants() {
		if inner.Type == html.TextNode {
			text.WriteString(inner.Data)
		}
	}
	return text.String()
}

func wordsIn(node *html.Node) string { return strings.Join(strings.Fields(rawText(node)), " ") }

func (p shownPage) find(what string, matches func(*html.Node) bool) *html.Node {
	p.browser.T.Helper()
	for node := range p.root.Descendants() {
		if node.Type == html.ElementNode && matches(node) {
			return node
		}
	}
	p.browser.T.Fatalf("%s has no %s:\n%s", p.path, what, wordsIn(p.root))
	return nil
}

func (p shownPage) byID(id string) *html.Node {
	p.browser.T.Helper()
	return p.find("#"+id, func(node *html.Node) bool { return attribute(node, "id") == id })
}

func (p shownPage) worded(tag, words string) *html.Node {
	p.browser.T.Helper()
	return p.find(tag+" "+words, func(node *html.Node) bool { return node.Data == tag && wordsIn(node) == words })
}

// control finds a control by its label.
func (p shownPage) control(label string) *html.Node {
	p.browser.T.Helper()
	return p.byID(attribute(p.worded("label", label), "for"))
}

// follow clicks the link with these words.
func (p shownPage) follow(words string) shownPage {
	p.browser.T.Helper()
	return openPage(p.browser, inSite(p.browser, attribute(p.worded("a", words), "href")))
}

func (p shownPage) is(status int, path string) shownPage {
	p.browser.T.Helper()
	if p.Status != status || p.path != path {
		p.browser.T.Fatalf("got %d at %s, want %d at %s:\n%s", p.Status, p.path, status, path, wordsIn(p.root))
	}
	return p
}

func (p shownPage) shows(texts ...string) shownPage {
	p.browser.T.Helper()
	for _, text := range texts {
		if words := wordsIn(p.root); !strings.Contains(words, text) {
			p.browser.T.Errorf("%s (%d) does not show %q:\n%s", p.path, p.Status, text, words)
		}
	}
	return p
}

// hides expects a text nowhere in the page, attributes included.
func (p shownPage) hides(texts ...string) shownPage {
	p.browser.T.Helper()
	for _, text := range texts {
		if strings.Contains(wordsIn(p.root)+string(p.Body), text) {
			p.browser.T.Errorf("%s holds %q", p.path, text)
		}
	}
	return p
}
