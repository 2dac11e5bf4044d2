package audit

import (
	"context"
	"encoding/csv"
	"io"
	"regexp"
	"time"

	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
)

// CSV writes lines as comma-separated values, under a row of headings.
type CSV struct {
	out    *csv.Writer
	headed bool
}

// NewCSV returns a writer that has written nothing yet.
func NewCSV(w io.Writer) *CSV { return &CSV{out: csv.NewWriter(w)} }

// Write writes and flushes some lines. The first call writes the headings.
func (c *CSV) Write(lines ...Line) error {
	var rows [][]string
	if !c.headed {
		rows, c.headed = append(rows, []string{"id", "time", "type", "actor", "sentence", "address", "data"}), true
	}
	for _, line := range lines {
		rows = append(rows, []string{
			line.ID.String(), line.Time.UTC().Format(time.RFC3339Nano), string(line.Type), string(line.Actor),
			asText(line.Sentence), asText(line.Client.Address), string(line.Data),
		})
	}
	return c.out.WriteAll(rows)
}

// A spreadsheet runs a cell that starts with one of these. Some split cells at
// semicolons or tabs rather than commas, so a cell may start after those too.
var formulaStart = regexp.MustCompile(`(^|[;\t\r\n])([\s\p{Z}\p{Cf}"]*[=+\-@＝＋－＠])`)

// asText keeps a spreadsheet from taking a cell for a formula.
func asText(cell string) string { return formulaStart.ReplaceAllString(cell, "$1'$2") }

// WriteCSV writes every event that a filter admits, a page at a time, whatever
// its limit. It has written nothing if it refuses the caller at the start.
func (s *Service) WriteCSV(ctx context.Context, caller state.Caller, scope Scope, filter history.Filter, w io.Writer) error {
	out := NewCSV(w)
	for filter.Limit = MaxLimit; ; {
		page, err := s.Timeline(ctx, caller, scope, filter)
		if err != nil {
			return err
		}
		if err := out.Write(page.Lines...); err != nil || page.Next == nil {
			return err
		}
		filter.After = *page.Next
	}
}
