package twofauth

import (
	"cmp"
	"strconv"
	"time"
)

// row is a table's row with every cell as text, which is all that the three
// databases agree on. NULL and a column that this version lacks are both empty.
type row struct {
	table string
	cells map[string]string
	zone  *time.Location
	fault string // the first reason to leave the row behind
}

func (r *row) reject(reason string) { r.fault = cmp.Or(r.fault, reason) }

func (r *row) rejected() bool { return r.fault != "" }

func (r *row) has(column string) bool {
	_, found := r.cells[column]
	return found
}

func (r *row) text(column string) string { return r.cells[column] }

func (r *row) number(column string) int64 {
	number, err := strconv.ParseInt(cmp.Or(r.cells[column], "0"), 10, 64)
	if err != nil {
		r.reject(column + " is not a whole number")
	}
	return number
}

func (r *row) flag(column string) bool {
	flag, err := strconv.ParseBool(cmp.Or(r.cells[column], "0"))
	if err != nil {
		r.reject(column + " is neither true nor false")
	}
	return flag
}

// reference returns the ID in a column, and rejects the row if it is not known.
func (r *row) reference(column string, known map[int64]bool) int64 {
	id := r.number(column)
	if !known[id] {
		r.reject(column + " " + strconv.FormatInt(id, 10) + " is missing or was left behind")
	}
	return id
}

// time is zero for a cell that holds none, such as MySQL's 0000-00-00. Some
// drivers put a zone of their own on the stored clock reading; it is ignored.
func (r *row) time(column string) time.Time {
	clock := []byte(r.cells[column])
	if len(clock) < len(time.DateTime) {
		return time.Time{}
	}
	clock[len(time.DateOnly)] = ' '
	at, err := time.ParseInLocation(time.DateTime, string(clock[:len(time.DateTime)]), r.zone)
	if err != nil {
		return time.Time{}
	}
	return at.UTC()
}
