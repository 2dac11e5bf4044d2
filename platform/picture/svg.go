package picture

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
)

const (
	svgNamespace   = "http://www.w3.org/2000/svg"
	xlinkNamespace = "http://www.w3.org/1999/xlink"
	xmlNamespace   = "http://www.w3.org/XML/1998/namespace"
	maxDepth       = 200
)

var errTooDeep = fmt.Errorf("%w: the svg nests more than %d elements deep", ErrDamaged, maxDepth)

// cleanSVG writes a new document from what the allow-lists admit. Nothing is
// copied unparsed, so a browser cannot read the result differently.
func cleanSVG(data []byte) ([]byte, error) {
	decoder, err := newDecoder(data)
	if err != nil {
		return nil, err
	}
	root, ok := rootElement(decoder)
	if !ok {
		return nil, ErrUnsupported
	}
	drawing := &node{}
	cleaner := svgCleaner{in: decoder, current: drawing, ids: map[string]*node{}}
	switch err := cleaner.element(root, "svg", 1); {
	case errors.Is(err, errTooDeep):
		return nil, err
	case err != nil:
		return nil, fmt.Errorf("%w: the svg is not well-formed XML", ErrDamaged)
	case cleaner.out.Len() > MaxBytes:
		return nil, ErrTooLarge
	case drawing.count(cleaner.ids, 0) > maxDrawn:
		return nil, errTooManyCopies
	}
	return cleaner.out.Bytes(), nil
}

func rootElement(decoder *xml.Decoder) (xml.StartElement, bool) {
	for {
		token, err := decoder.Token()
		if err != nil {
			return xml.StartElement{}, false
		}
		if start, ok := token.(xml.StartElement); ok {
			return start, start.Name.Local == "svg" && isSVG(start.Name)
		}
	}
}

// isSVG admits a missing namespace, as in markup copied out of a web page.
func isSVG(name xml.Name) bool { return name.Space == svgNamespace || name.Space == "" }

type svgCleaner struct {
	in  *xml.Decoder
	out bytes.Buffer

	current *node
	ids     map[string]*node
}

// element copies an element whose start tag has been read, under the given name.
func (c *svgCleaner) element(start xml.StartElement, name string, depth int) error {
	if depth > maxDepth {
		return errTooDeep
	}
	parent := c.current
	c.current = parent.addChild()
	defer func() { c.current = parent }()

	c.out.WriteString("<" + name)
	if depth == 1 {
		c.out.WriteString(` xmlns="` + svgNamespace + `" xmlns:xlink="` + xlinkNamespace + `"`)
	}
	c.attributes(name, start.Attr)
	c.out.WriteByte('>')
	opened := c.out.Len()
	if err := c.content(name, depth); err != nil {
		return err
	}
	if c.out.Len() == opened {
		c.out.Truncate(opened - 1)
		c.out.WriteString("/>")
	} else {
		c.out.WriteString("</" + name + ">")
	}
	return nil
}

func (c *svgCleaner) attributes(element string, attributes []xml.Attr) {
	written := map[string]bool{}
	for _, attribute := range attributes {
		name := attributeName(attribute.Name)
		if value, ok := cleanAttribute(element, name, attribute.Value); ok && !written[name] {
			written[name] = true
			c.current.note(c.ids, element, name, value)
			c.out.WriteString(" " + name + `="`)
			c.text([]byte(value))
			c.out.WriteByte('"')
		}
	}
}

// content copies up to the element's end tag. Comments, directives and
// processing instructions are left behind.
func (c *svgCleaner) content(name string, depth int) error {
	var sheet []byte
	for {
		token, err := c.in.Token()
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if err := c.child(token, name, depth+1); err != nil {
				return err
			}
		case xml.CharData:
			if name == "style" {
				sheet = append(sheet, token...)
			} else if textElements[name] {
				c.text(token)
			}
		case xml.EndElement:
			c.text([]byte(cleanStyleSheet(string(sheet))))
			return nil
		}
	}
}

func (c *svgCleaner) child(start xml.StartElement, parent string, depth int) error {
	name := start.Name.Local
	if name == "a" { // A link goes, but what it wraps is part of the drawing.
		name = "g"
		if textElements[parent] {
			name = "tspan"
		}
	}
	if !isSVG(start.Name) || !allowedElements[name] || childlessElements[parent] {
		return c.in.Skip()
	}
	return c.element(start, name, depth)
}

func (c *svgCleaner) text(text []byte) {
	_ = xml.EscapeText(&c.out, text) // A bytes.Buffer never fails.
}
