package web

import "strconv"

// pager is one page of a long list, for the template "pager".
type pager struct {
	// First and Last count from 1.
	First, Last, Total int
	// Previous and Next are paths, or empty at either end.
	Previous, Next string
	skipped        int
}

// pageNumber returns the page that the address asks for, counting from 1.
func (v *visit) pageNumber() int {
	number, _ := strconv.Atoi(v.query("page")) // anything else means the first
	return max(1, number)
}

// pager returns the page that the address asks for, or the last if there are fewer.
func (v *visit) pager(total, perPage int) pager {
	pages := max(1, (total+perPage-1)/perPage)
	number := min(v.pageNumber(), pages)
	link := func(to int) string {
		if to < 1 || to > pages {
			return ""
		}
		query := v.URL.Query()
		query.Set("page", strconv.Itoa(to))
		return v.URL.Path + "?" + query.Encode()
	}
	skipped := (number - 1) * perPage
	return pager{First: skipped + 1, Last: min(total, skipped+perPage), Total: total, Previous: link(number - 1), Next: link(number + 1), skipped: skipped}
}
