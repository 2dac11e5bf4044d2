package settingsview

import (
	"regexp/syntax"
	"slices"
)

// LooseEnds reports whether the rule admits an address with any text before, or
// after, what it matches. A rule that starts at the @ means to leave the start open.
func (r Restriction) LooseEnds() (start, end bool) {
	rule, err := syntax.Parse(r.Rule, syntax.Perl)
	if r.Rule == "" || err != nil {
		return false, false
	}
	return !held(rule, true), !held(rule, false)
}

// held reports whether every way to match is tied to one end of the address.
func held(rule *syntax.Regexp, atStart bool) bool {
	switch rule.Op {
	case syntax.OpBeginText, syntax.OpBeginLine:
		return atStart
	case syntax.OpEndText, syntax.OpEndLine:
		return !atStart
	case syntax.OpLiteral:
		return atStart && rule.Rune[0] == '@'
	case syntax.OpCapture, syntax.OpConcat:
		if atStart {
			return held(rule.Sub[0], atStart)
		}
		return held(rule.Sub[len(rule.Sub)-1], atStart)
	case syntax.OpAlternate:
		return !slices.ContainsFunc(rule.Sub, func(way *syntax.Regexp) bool { return !held(way, atStart) })
	default:
		return false
	}
}
