package userview

import (
	"slices"
	"strconv"
	"strings"

	"github.com/twofold/twofold/events"
)

// Matching returns, in order, the IDs of the users whose name or email holds
// text, in any case, or whose ID it is.
func (u *Users) Matching(text string) []events.UserID {
	text = fold(text)
	wanted, _ := strconv.ParseInt(strings.TrimPrefix(text, "#"), 10, 64) // nobody has the ID 0
	var ids []events.UserID
	for id, user := range u.byID {
		if int64(id) == wanted || strings.Contains(user.Email, text) || strings.Contains(fold(user.Name), text) {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}
