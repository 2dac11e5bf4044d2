package api

import (
	"bytes"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/vault"
)

// maxAccountBatch is 2FAuth's limit on a batch delete, withdrawal or export.
const maxAccountBatch = 99

var accountIDsPattern = regexp.MustCompile(`^\d+(,\d+)*$`)

// readAccountReveal takes withSecret as true only if it says so, and withOtp
// unless it says otherwise.
func readAccountReveal(in *input, secretsByDefault bool) vault.Reveal {
	says := func(name string, words ...string) bool {
		return slices.Contains(words, strings.ToLower(strings.Trim(string(in.values[name]), `" `)))
	}
	return vault.Reveal{
		Secrets: says("withSecret", "1", "true", "on", "yes") || secretsByDefault && !in.has("withSecret"),
		Codes:   in.has("withOtp") && !says("withOtp", "0", "false", "off", "no", "null"),
	}
}

// readAccountIDs reads "1,2,3", or a list.
func readAccountIDs(in *input) (ids []events.AccountID) {
	raw := in.values["ids"]
	if bytes.HasPrefix(raw, []byte("[")) {
		return readIDList[events.AccountID](in, "ids")
	}
	text, isText := scalar.Text(raw)
	if !isText {
		text = string(raw)
	}
	if !accountIDsPattern.MatchString(text) {
		in.require("ids")
		in.problems.Add("ids", "The ids field must be IDs with commas between them, such as 1,2,3.")
		return nil
	}
	for digits := range strings.SplitSeq(text, ",") {
		id, _ := strconv.ParseInt(digits, 10, 64) // too many digits give the largest, which nothing has
		ids = append(ids, events.AccountID(id))
	}
	return ids
}

// accountBatch reads the IDs of a batch for its handler.
func accountBatch(handle func(http.ResponseWriter, *route.Request, *input, []events.AccountID) error) route.Handler {
	return func(w http.ResponseWriter, r *route.Request) error {
		in, err := readInput(r)
		if err != nil {
			return err
		}
		ids := readAccountIDs(in)
		if err := in.err(); err != nil {
			return err
		}
		if len(ids) > maxAccountBatch {
			return respondReasons(w, "bad request", fmt.Sprintf("A batch may have at most %d IDs.", maxAccountBatch))
		}
		return handle(w, r, in, ids)
	}
}
