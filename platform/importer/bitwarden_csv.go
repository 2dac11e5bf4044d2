package importer

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
)

const (
	keyColumn = "login_totp"
	// maxHeaderLength keeps a long line of another format from being tried as a header.
	maxHeaderLength = 4096
	// The CSV reader spends about a hundred bytes on a cell, even an empty one.
	maxCells, maxLines = 2_500_000, 500_000
)

// table is CSV from below its header.
type table struct {
	separator rune
	columns   []string
	body      string
}

func isBitwardenHeader(line string) bool {
	_, ok := readHeader(line)
	return ok
}

func readHeader(line string) (table, bool) {
	if len(line) > maxHeaderLength || isComment(line) {
		return table{}, false
	}
	for _, separator := range ",;\t|" {
		t := table{separator: separator}
		for _, name := range t.looseRow(line) {
			t.columns = append(t.columns, strings.ReplaceAll(strings.ToLower(strings.TrimSpace(name)), " ", "_"))
		}
		if slices.Contains(t.columns, keyColumn) {
			return t, true
		}
	}
	return table{}, false
}

func findBitwardenTable(text string) (table, bool) {
	for range maxTitleLines {
		line, rest, more := strings.Cut(text, "\n")
		if t, ok := readHeader(line); ok || !more {
			t.body = rest
			return t, ok
		}
		text = rest
	}
	return table{}, false
}

func (r *reading) readBitwardenCSV(t table) error {
	r.Format = formatBitwarden
	if strings.Count(t.body, string(t.separator)) > maxCells || strings.Count(t.body, "\n") > maxLines {
		return fmt.Errorf("%w, or of 2,500,000 cells or 500,000 lines", ErrTooManyEntries)
	}
	for row := range t.rows() {
		if !slices.ContainsFunc(row, isFilled) || isComment(row[0]) && len(row) < len(t.columns) {
			continue
		}
		group := cmp.Or(t.cell(row, "folder"), t.cell(row, "collections"))
		if err := r.addOrSkip(bitwardenEntry(t.key(row), t.cell(row, "name"), t.cell(row, "login_username"), group)); err != nil {
			return err
		}
	}
	return nil
}

func isFilled(cell string) bool { return strings.TrimSpace(cell) != "" }

// key finds a URI even in a row that a stray separator has shifted.
func (t table) key(row []string) string {
	key := t.cell(row, keyColumn)
	if strings.EqualFold(key, keyColumn) {
		return "" // the header of a second file, joined to the first
	}
	if len(row) != len(t.columns) && !hasURI(key) {
		if i := slices.IndexFunc(row, func(cell string) bool { return cell != "" && nextURI(cell, 0) == 0 }); i >= 0 {
			return row[i]
		}
	}
	return key
}

func (t table) cell(row []string, column string) string {
	if i := slices.Index(t.columns, column); i >= 0 && i < len(row) {
		return strings.TrimSpace(row[i])
	}
	return ""
}

// rows reads a row with faulty quotes as one line, so that a quote left open
// does not swallow the rows below it.
func (t table) rows() iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		rest := t.body
		reader := t.reader(rest)
		for {
			start := reader.InputOffset()
			row, err := reader.Read()
			if errors.Is(err, io.EOF) {
				return
			}
			if err != nil {
				var line string
				line, rest, _ = strings.Cut(strings.TrimLeft(rest[start:], "\n"), "\n")
				row, reader = strings.Split(strings.ReplaceAll(line, `"`, ""), string(t.separator)), t.reader(rest)
			}
			if !yield(row) {
				return
			}
		}
	}
}

func (t table) looseRow(line string) []string {
	reader := t.reader(line)
	reader.LazyQuotes = true
	row, _ := reader.Read() // fails only on an empty line
	return row
}

func (t table) reader(text string) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	// Bitwarden Authenticator writes more columns than its header names.
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = t.separator, -1, t.separator != '\t'
	return reader
}
