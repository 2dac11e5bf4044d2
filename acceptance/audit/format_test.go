package audit_test

import (
	"bytes"
	"crypto/ed25519"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/proof"
)

// This file follows docs/log-format.md with the standard library alone. It must
// use nothing of Twofold's own verifier.

func checkpointByThePage(checkpoint, verifierKey string) (position int, hash string, err error) {
	key := strings.SplitN(strings.TrimSpace(verifierKey), "+", 3)
	name := key[0]
	public, err := base64.StdEncoding.DecodeString(key[2])
	if err != nil || len(public) != 33 || public[0] != 1 {
		return 0, "", errors.New("not an Ed25519 key")
	}
	keyID := sha256.Sum256(append([]byte(name+"\n"), public...))
	lines := strings.Split(checkpoint, "\n")
	signature, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(lines[4], "— "+name+" "))
	switch text := strings.Join(lines[:3], "\n") + "\n"; {
	case err != nil || lines[0] != name || lines[3] != "" || len(signature) != 68:
		return 0, "", errors.New("not a checkpoint")
	case hex.EncodeToString(keyID[:4]) != key[1] || !bytes.Equal(signature[:4], keyID[:4]):
		return 0, "", errors.New("the key's ID is wrong")
	case !ed25519.Verify(public[1:], []byte(text), signature[4:]):
		return 0, "", errors.New("the signature is wrong")
	}
	position, err = strconv.Atoi(lines[1])
	raw, hashErr := base64.StdEncoding.DecodeString(lines[2])
	return position, hex.EncodeToString(raw), errors.Join(err, hashErr)
}

type pageLink struct {
	Position int    `json:"position"`
	Hash     string `json:"hash"`
}

type pageCommit struct {
	Header struct {
		Format        int       `json:"format"`
		Position      int       `json:"position"`
		ID            string    `json:"id"`
		Epoch         string    `json:"epoch"`
		Time          time.Time `json:"time"`
		Previous      string    `json:"previous"`
		State         bool      `json:"state"`
		PreviousState pageLink  `json:"previous_state"`
	} `json:"header"`
	Events []struct {
		Type, Actor    string
		Data           json.RawMessage
		Sealed, Client *struct {
			Key        string
			Ciphertext []byte
		}
	} `json:"events"`
	MAC string `json:"mac"`
}

func verifyByThePage(export []byte, checkpoint, verifierKey string) (after int, err error) {
	position, hash, err := checkpointByThePage(checkpoint, verifierKey)
	if err != nil {
		return 0, err
	}
	last := pageLink{Hash: strings.Repeat("0", 64)}
	lastState, lastTime := last, time.Time{}
	for line := range bytes.Lines(export) {
		line = bytes.TrimSuffix(line, []byte("\n"))
		var commit pageCommit
		decoder := json.NewDecoder(bytes.NewReader(line))
		decoder.DisallowUnknownFields() // so that the page cannot fall behind
		if err := decoder.Decode(&commit); err != nil {
			return 0, err
		}
		h := commit.Header
		if h.Format != 1 || h.Position != last.Position+1 || h.Previous != last.Hash || h.PreviousState != lastState || h.Time.Before(lastTime) {
			return 0, fmt.Errorf("line %d does not follow", last.Position+1)
		}
		last, lastTime = pageLink{h.Position, fmt.Sprintf("%x", sha256.Sum256(line))}, h.Time
		if h.State {
			lastState = last
		}
		if last.Position == position && last.Hash != hash {
			return 0, errors.New("not the checkpoint's commit")
		}
	}
	if last.Position < position {
		return 0, errors.New("cut short")
	}
	return last.Position - position, nil
}

func TestAnExportVerifiesByThePageBeforeAndAfterADeletion(t *testing.T) {
	all := startTeam(t)
	all.bo.Get(addAccount(all.bo.Client, "Forge") + "/otp").Want(200)
	get := func(what string) []byte { return all.ada.Get("/api/v1/history/" + what).Want(200).Body }
	key, earlier, before := string(get("key")), string(get("checkpoint")), get("export")
	all.ada.Delete(all.bo.Path("")).Want(204)
	all.Restart()
	later, since := string(get("checkpoint")), get("export")

	for name, test := range map[string]struct {
		export     []byte
		checkpoint string
		after      int // or -1, if it must fail
	}{
		"the earlier export":          {before, earlier, 0},
		"the later export":            {since, later, 0},
		"the later, by the earlier":   {since, earlier, 1},
		"the earlier, by the later":   {before, later, -1},
		"an export with Bo taken out": {bytes.ReplaceAll(since, []byte(`"user/2"`), []byte(`"user/3"`)), later, -1},
	} {
		after, err := verifyByThePage(test.export, test.checkpoint, key)
		if (err != nil) != (test.after < 0) || (err == nil && after != test.after) {
			t.Errorf("%s, by the page: %d after (%v), want %d", name, after, err, test.after)
		}
		link, err := proof.Open(test.checkpoint, key)
		if err != nil {
			t.Fatal(err)
		}
		report, err := proof.Verify(t.Context(), bytes.NewReader(test.export), link)
		if (err != nil) != (test.after < 0) || (err == nil && int(report.After) != test.after) {
			t.Errorf("%s: %+v (%v), want %d after", name, report, err, test.after)
		}
	}
	for _, private := range []string{all.bo.Email, "Forge", secret, "127.0.0.1"} {
		if bytes.Contains(before, []byte(private)) {
			t.Errorf("the export holds %q", private)
		}
	}
}

func TestThePagesOwnExampleVerifies(t *testing.T) {
	page, err := os.ReadFile("../../docs/log-format.md")
	if err != nil {
		t.Fatal(err)
	}
	_, example, _ := strings.Cut(strings.ReplaceAll(string(page), "\r", ""), "## Example")
	blocks := strings.Split(example, "```\n")
	if after, err := verifyByThePage([]byte(blocks[1]), blocks[3], blocks[5]); err != nil || after != 0 {
		t.Errorf("got %d after (%v), want the example proved whole", after, err)
	}
}
