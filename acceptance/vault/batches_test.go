package vault_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/state"
)

func TestBatchesOfTheLongestLabelsFitTheirCommits(t *testing.T) {
	all := startTeam(t)
	long := rfcAccount(otp.TOTP)
	long.Service, long.Name = strings.Repeat("<", otp.MaxNameLength), strings.Repeat("&", otp.MaxNameLength)
	planted := make([]state.NewAccount, 80)
	for i := range planted {
		planted[i] = state.NewAccount{OTP: long, GroupName: fmt.Sprint(i%40, strings.Repeat("<", 40))}
	}
	if batches := state.Batches(state.Operator, planted); len(batches) < 2 {
		t.Fatalf("they fit %d batch, which proves nothing", len(batches))
	}

	all.plant(all.bo, planted...)
	all.bo.Get(groups).Has("#", "41").Has("0.twofaccounts_count", "80").Has("40.twofaccounts_count", "2")
}
