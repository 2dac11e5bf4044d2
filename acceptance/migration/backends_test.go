package migration_test

import (
	"strings"
	"testing"

	"github.com/twofold/twofold/internal/natstest"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/twofauth/twofauthtest"
)

func TestEveryNodeOfAnExternalStoreServesWhatWasMigrated(t *testing.T) {
	t.Parallel()
	store := []twofoldtest.Option{twofoldtest.Env("NATS_URL", natstest.Start(t)), twofoldtest.Env("APP_KEY", twofauthtest.NewAppKey())}
	m, node := prepare(t, twofauthtest.NewTeam(t), store...), twofoldtest.Start(t, store...)
	if err := m.try(t.Context()); err == nil || !strings.Contains(err.Error(), "stop them first") {
		t.Fatalf("migrating beside a running node: %v", err)
	}
	node.Stop()
	must(t, m.try(t.Context()))
	node.Restart()
	script := node.Bearer(m.team.Bearer(t, m.team.Tokens[0]))
	node.Get("/storage/icons/" + script.Get(accounts).Has("#.id", "[7,1,3,8]").At("0.icon").String()).Want(200)
}
