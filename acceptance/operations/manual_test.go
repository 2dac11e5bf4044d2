package operations_test

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	fencedCode = regexp.MustCompile("(?ms)^ *```.*?^ *```$")
	heading    = regexp.MustCompile(`(?m)^#+ (.+)$`)
	link       = regexp.MustCompile(`\]\(([^) ]+)\)|src="([^"]+)"`)
	notInSlug  = regexp.MustCompile(`[^\p{L}\p{N}_ -]`)
)

// prose returns a page without its blocks of code.
func prose(t *testing.T, page string) string {
	t.Helper()
	text, err := os.ReadFile(page)
	must(t, err)
	return fencedCode.ReplaceAllString(string(text), "")
}

// hasAnchor makes anchors of headings as GitHub does.
func hasAnchor(text, anchor string) bool {
	return slices.ContainsFunc(heading.FindAllStringSubmatch(text, -1), func(found []string) bool {
		return anchor == strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(found[1]), ""), " ", "-")
	})
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	t.Parallel()
	front, _ := filepath.Glob("../../*.md")
	manual, _ := filepath.Glob("../../docs/*.md")
	linked := map[string]bool{}
	for _, page := range slices.Concat(front, manual) {
		for _, found := range link.FindAllStringSubmatch(prose(t, page), -1) {
			address := found[1] + found[2]
			if strings.Contains(address, "://") {
				continue
			}
			file, anchor, _ := strings.Cut(address, "#")
			target := filepath.Join(filepath.Dir(page), cmp.Or(file, filepath.Base(page)))
			linked[target] = linked[target] || target != page
			if _, err := os.Stat(target); err != nil || (anchor != "" && !hasAnchor(prose(t, target), anchor)) {
				t.Errorf("%s links to %s, which is not there", page, address)
			}
		}
	}
	if len(manual) == 0 {
		t.Error("there is no manual")
	}
	for _, page := range manual {
		if !linked[page] {
			t.Errorf("no page links to %s", page)
		}
	}
}
