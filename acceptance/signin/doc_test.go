// Package signin_test tries every way in over HTTP: passwords, passkeys, single
// sign-on and the reverse proxy, with their limits and records.
package signin_test

import (
	"reflect"
	"sync"
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

type fields = apiclient.Fields

// me answers 200 to whoever is signed in.
const me = "/api/v1/user"

// statuses sends a request from many goroutines at once, and counts the answers.
func statuses(n int, send func(i int) apiclient.Reply) map[int]int {
	var mu sync.Mutex
	var all sync.WaitGroup
	counts := map[int]int{}
	for i := range n {
		all.Go(func() {
			status := send(i).Status
			mu.Lock()
			defer mu.Unlock()
			counts[status]++
		})
	}
	all.Wait()
	return counts
}

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func browser(server *twofoldtest.Server) *apiclient.Client {
	return apiclient.New(server.T, server.URL)
}
