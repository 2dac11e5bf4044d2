package picture

import (
	"fmt"
	"net/url"
	"strings"
)

// maxDrawn limits the elements that a browser must draw. A few <use> elements
// that copy each other can stand for billions, and an icon is shown to others.
const maxDrawn = 100_000

var errTooManyCopies = fmt.Errorf("%w: the svg draws more than %d elements", ErrDamaged, maxDrawn)

// node is an element, as far as counting needs it.
type node struct {
	children []*node
	copies   []string
	total    int
}

func (n *node) addChild() *node {
	child := &node{}
	n.children = append(n.children, child)
	return child
}

// note remembers an attribute if it names this element or one to copy.
func (n *node) note(ids map[string]*node, element, attribute, value string) {
	switch {
	case attribute == "id" && ids[value] == nil:
		ids[value] = n
	case element == "use" && strings.HasSuffix(attribute, "href"):
		if decoded, err := url.PathUnescape(value); err == nil {
			value = decoded
		}
		n.copies = append(n.copies, strings.TrimPrefix(value, "#"))
	}
}

// count returns how many elements n stands for, or something over maxDrawn.
func (n *node) count(ids map[string]*node, depth int) int {
	if depth > 2*maxDepth {
		return maxDrawn + 1
	}
	if n.total > 0 {
		return n.total
	}
	n.total = 1 // What a cycle, which browsers cut, counts for.
	total := 1
	for _, child := range n.children {
		total = min(total+child.count(ids, depth+1), maxDrawn+1)
	}
	for _, id := range n.copies {
		if original := ids[id]; original != nil {
			total = min(total+original.count(ids, depth+1), maxDrawn+1)
		}
	}
	n.total = total
	return total
}
