// Package api is the JSON edge: 2FAuth's routes, and Twofold's additions.
// Handlers only translate; every rule is in a service.
package api

import (
	"encoding/json"
	"net/http"
	"strconv"

	"github.com/twofold/twofold/services/edge/route"
)

const v1 = route.APIPrefix

func group(routes ...route.Route) route.Group { return route.Group{Routes: routes, Fail: Fail} }

// respond writes body as JSON.
func respond[T any](w http.ResponseWriter, status int, body T) error {
	encoded, err := json.Marshal(body)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Content-Length", strconv.Itoa(len(encoded)))
	w.WriteHeader(status)
	_, _ = w.Write(encoded) // a client that has gone needs no answer
	return nil
}

// noContent answers 204, unless there is an error.
func noContent(w http.ResponseWriter, err error) error {
	if err == nil {
		w.WriteHeader(http.StatusNoContent)
	}
	return err
}

type message struct {
	Message string `json:"message"`
}

// each maps a list, giving [] rather than null for an empty one.
func each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

// orNull gives null for a zero value.
func orNull[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}
