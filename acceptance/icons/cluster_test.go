package icons_test

import (
	"net/http"
	"testing"

	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/internal/natstest"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/keyring"
)

// twoNodes starts two servers on one NATS. The people are at the first.
func twoNodes(t *testing.T) (first, second *site) {
	options := []twofoldtest.Option{twofoldtest.Env("NATS_URL", natstest.Start(t)), twofoldtest.Env("APP_KEY", keyring.FormatMaster(keyring.NewKey()))}
	first, second = start(t, options...), prepare(t, options...)
	second.Restart()
	return first, second
}

func TestNodesShareIconsAndEachDeletesItsCopy(t *testing.T) {
	t.Parallel()
	first, second := twoNodes(t)
	name, account := attached(first.bo, drawing(1))
	second.serves(name, drawing(1))
	second.holds(1, name)

	for _, on := range []bool{true, false} {
		first.ada.Set(inDatabase, on)
		second.emptyFolder()
		second.serves(name, drawing(1))
	}

	first.bo.Delete(account).Want(http.StatusNoContent)
	first.holds(0)
	second.Get("/storage/icons/" + name).Want(http.StatusNotFound)
	await.Until(t, "the other node has deleted its copy", func() bool { return !second.stores.Folder.Has(name) })
}
