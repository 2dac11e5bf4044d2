package api

import (
	"context"
	"net/http"

	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/route"
)

// reorderWith serves the reordering of accounts or of groups.
func reorderWith[ID ~int64](reorder func(context.Context, state.Caller, []ID) ([]ID, error)) route.Handler {
	return func(w http.ResponseWriter, r *route.Request) error {
		in, err := readInput(r)
		if err != nil {
			return err
		}
		field := "orderedIds"
		if !in.has(field) && in.has("ids") {
			field = "ids" // as 2fauth.js sends it
		}
		first := readIDList[ID](in, field)
		if err := in.err(); err != nil {
			return err
		}
		order, err := reorder(r.Context(), r.Caller, first)
		if err != nil {
			return err
		}
		return respond(w, http.StatusOK, struct {
			Message string `json:"message"`
			Order   []ID   `json:"orderedIds"`
		}{"order saved", order})
	}
}
