package main

import (
	"fmt"
	"strings"
	"time"
	"unicode"
)

// printable keeps what users typed from moving the cursor or forging a line.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c) {
			return unicode.ReplacementChar
		}
		return c
	}, text)
}

func count[N ~int | ~uint64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func timeOr(t *time.Time, otherwise string) string {
	if t == nil {
		return otherwise
	}
	return t.Format(time.RFC3339)
}

func role(admin, auditor bool) string {
	switch {
	case admin && auditor:
		return "administrator, auditor"
	case admin:
		return "administrator"
	case auditor:
		return "auditor"
	}
	return "member"
}
