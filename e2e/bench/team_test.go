//go:build bench

package bench_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/datadir"
)

// keepVariable names a folder in which the generated teams outlive the run.
const keepVariable = "TWOFOLD_BENCH_TEAMS"

// Each user has this many accounts, and this many events with their codes.
const accountsEach, eventsEach = 10, 100

var teamsFolder string

// team is a generated data folder.
type team struct {
	Dir                     string
	AdminToken, MemberToken string
	Member                  int64
	// CodePath gives a code of one of the member's accounts.
	CodePath string
}

func removeTeams() {
	if os.Getenv(keepVariable) == "" && teamsFolder != "" {
		_ = os.RemoveAll(teamsFolder)
	}
}

// teamOf returns a team of that many users, generating it the first time.
func teamOf(t *testing.T, users int) (made team) {
	t.Helper()
	var err error
	if teamsFolder = cmp.Or(teamsFolder, os.Getenv(keepVariable)); teamsFolder == "" {
		teamsFolder, err = os.MkdirTemp("", "twofold-teams")
		must(t, err)
	}
	dir := filepath.Join(teamsFolder, strconv.Itoa(users))
	if saved, err := os.ReadFile(dir + ".json"); err == nil {
		must(t, json.Unmarshal(saved, &made))
		return made
	}
	must(t, os.RemoveAll(dir))
	made = generate(t, dir, users)
	saved, err := json.Marshal(made)
	must(t, cmp.Or(err, os.WriteFile(dir+".json", saved, 0o600)))
	return made
}

// generate sends real requests to a server in this process, whose cheap
// password hashes save most of the time.
func generate(t *testing.T, dir string, users int) team {
	server := twofoldtest.New(t)
	server.Data = datadir.Dir(dir)
	server.Restart()
	defer server.Stop()
	made := team{Dir: dir, AdminToken: server.Register("Ada").NewToken()}
	members := make([]team, users)
	var group errgroup.Group
	group.SetLimit(32)
	for i := range members {
		group.Go(func() (err error) {
			members[i], err = live(server, i)
			return err
		})
	}
	must(t, group.Wait())
	server.Settle()
	middle := members[users/2]
	made.Member, made.MemberToken, made.CodePath = middle.Member, middle.MemberToken, middle.CodePath
	return made
}

// live registers one member, who then fills their vault and uses it.
func live(server *twofoldtest.Server, number int) (member team, err error) {
	send := func(reply apiclient.Reply) apiclient.Reply {
		if err == nil && reply.Status/100 != 2 {
			err = fmt.Errorf("generating the team: %d %s", reply.Status, reply.Body)
		}
		return reply
	}
	person := server.NewPerson(fmt.Sprint("Member", number))
	defer person.HTTP.CloseIdleConnections()
	member.Member = send(person.Post("/user", person.Form())).At("id").Int()
	member.MemberToken = send(person.Post("/oauth/personal-access-tokens", fields{"name": "script"})).At("accessToken").String()
	script := person.With("Authorization", "Bearer "+member.MemberToken)
	var codes []string
	for range accountsEach {
		id := send(script.Send("POST", accounts, "application/json", []byte(newAccount))).At("id").Int()
		codes = append(codes, fmt.Sprintf("%s/%d/otp", accounts, id))
	}
	const registrationAndToken = 3
	for i := range eventsEach - accountsEach - registrationAndToken {
		send(script.Get(codes[i%accountsEach]))
	}
	member.CodePath = codes[0]
	server.Clock.Advance(time.Second) // little, or another member would be signed out as idle
	return member, err
}

// instance prepares the built binary for the team's folder.
func (m team) instance(t *testing.T) *harness.Instance {
	return harness.New(t, "DATA_DIR="+m.Dir, generousLimit, "BACKUP_PASSPHRASE=a passphrase for benchmarks")
}
