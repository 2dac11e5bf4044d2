package picture

import (
	"regexp"
	"strings"
)

const maxRuleDepth = 4

var (
	cssComment  = regexp.MustCompile(`(?s)/\*.*?(\*/|$)|<!--|-->`)
	cssProperty = regexp.MustCompile(`^[-a-zA-Z][-\w]*$`)
	cssGroup    = regexp.MustCompile(`^@(media|supports|keyframes)\b`)
)

// None of these can take a URL of its own.
var allowedFunctions = setOf(`
	rgb rgba hsl hsla hwb lab lch oklab oklch color color-mix light-dark icc-color var calc min max clamp
	matrix matrix3d translate translatex translatey translate3d scale scalex scaley rotate skew skewx skewy
	linear-gradient radial-gradient conic-gradient rect inset circle ellipse polygon path cubic-bezier steps
	blur brightness contrast drop-shadow grayscale hue-rotate invert opacity saturate sepia
	not is where nth-child nth-of-type nth-last-child nth-last-of-type`)

// isSafeCSS judges a value, selector or condition without trusting its own
// quoting. With no escapes, comments or at-rules, only a function can load
// anything, and every function must be known or be a url() into this document.
func isSafeCSS(text string) bool {
	text = strings.ToLower(text)
	if strings.ContainsAny(text, `\@{};<`) || strings.Contains(text, "/*") || strings.Contains(text, "script:") {
		return false
	}
	for {
		before, after, found := strings.Cut(text, "(")
		if !found {
			return true
		}
		name := before[len(strings.TrimRight(before, "abcdefghijklmnopqrstuvwxyz0123456789-_")):]
		if name != "" && !allowedFunctions[name] && (name != "url" || !isFragment(after)) {
			return false
		}
		text = after
	}
}

func isFragment(argument string) bool {
	argument = strings.TrimLeft(argument, " \t\r\n")
	return strings.HasPrefix(argument, "#") || strings.HasPrefix(argument, `"#`) || strings.HasPrefix(argument, "'#")
}

func withoutComments(css string) string { return cssComment.ReplaceAllString(css, " ") }

// cleanDeclarations keeps the safe ones of "name: value; name: value".
func cleanDeclarations(css string) string {
	var kept []string
	for css != "" {
		var declaration string
		declaration, _, css = cutOutside(css, ";")
		name, value, _ := strings.Cut(declaration, ":")
		name, value = strings.TrimSpace(name), strings.TrimSpace(value)
		if cssProperty.MatchString(name) && value != "" && isSafeCSS(value) && isBalanced(value) {
			kept = append(kept, name+":"+value)
		}
	}
	return strings.Join(kept, ";")
}

func cleanStyleSheet(css string) string { return cleanRules(withoutComments(css), 1) }

// cleanRules keeps style rules and the at-rules that only group them.
func cleanRules(css string, depth int) string {
	var kept strings.Builder
	for css != "" && depth <= maxRuleDepth {
		prelude, delimiter, rest := cutOutside(css, ";{")
		if css = rest; delimiter != '{' {
			continue // A statement such as @import.
		}
		var block string
		block, _, css = cutOutside(css, "}")
		if prelude = strings.TrimSpace(prelude); cssGroup.MatchString(prelude) {
			block = cleanRules(block, depth+1)
		} else {
			block = cleanDeclarations(block)
		}
		if block != "" && isSafeCSS(cssGroup.ReplaceAllString(prelude, "")) && isBalanced(prelude) {
			kept.WriteString(prelude + "{" + block + "}")
		}
	}
	return kept.String()
}

// isBalanced reports whether a delimiter after text would be seen as one.
func isBalanced(text string) bool {
	_, delimiter, _ := cutOutside(text+";", ";")
	return delimiter != 0
}

// cutOutside cuts at the first delimiter outside quotes and brackets, which is 0 if there is none.
func cutOutside(css, delimiters string) (before string, delimiter byte, after string) {
	var quote byte
	depth := 0
	for i := range len(css) {
		switch c := css[i]; {
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case depth == 0 && strings.IndexByte(delimiters, c) >= 0:
			return css[:i], c, css[i+1:]
		case c == '"', c == '\'':
			quote = c
		case c == '(', c == '{':
			depth++
		case c == ')', c == '}':
			depth = max(depth-1, 0)
		}
	}
	return css, 0, ""
}
