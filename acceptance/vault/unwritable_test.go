package vault_test

import (
	"testing"

	"github.com/twofold/twofold/platform/eventlog/natslog"
)

func TestNothingLeavesWhenTheLogCannotBeWritten(t *testing.T) {
	all := startTeam(t)
	timed, counted := add(all.bo, nil), add(all.bo, fields{"otp_type": "hotp"})
	stream, err := all.Storage.Bus.JetStream.Stream(t.Context(), natslog.Stream)
	if err != nil {
		t.Fatal(err)
	}
	limitLog := func(commits int64) {
		config := stream.CachedInfo().Config
		config.MaxMsgs = commits
		if _, err := all.Storage.Bus.JetStream.UpdateStream(t.Context(), config); err != nil {
			t.Fatal(err)
		}
	}

	limitLog(int64(all.bo.Get(accounts).Position()))
	for _, path := range []string{
		timed.path("/otp"), counted.path("/otp"), timed.path(""), timed.path("/qrcode"),
		accounts + "?withOtp=1", accounts + "?withSecret=1", accounts + "/export?ids=1", accounts + "/export?ids=1&otpauth=1",
	} {
		all.bo.Get(path).Want(503).Has("@keys", `["message"]`)
	}
	all.bo.Get(accounts).Want(200).Has("#", "2")

	limitLog(-1)
	all.bo.Get(counted.path("/otp")).Want(200).Has("counter", "1")
}
