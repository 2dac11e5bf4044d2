package main

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strings"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/proof"
)

type auditCheckpointCommand struct {
	sourceFlags
	jsonFlag
	PublicKey bool `help:"Print the key that verifies checkpoints instead."`
}

func (k auditCheckpointCommand) Run(ctx context.Context, c *console) error {
	return k.connect(ctx, c, func(server *client) error {
		signed, err := fetchCheckpoint(ctx, server)
		switch {
		case err != nil:
			return err
		case k.JSON:
			return printJSON(c, signed)
		case k.PublicKey:
			return c.printf("%s\n", signed.PublicKey)
		}
		return c.printf("%s", signed.Checkpoint)
	})
}

type signedCheckpoint struct {
	eventlog.Link
	Checkpoint string `json:"checkpoint"`
	PublicKey  string `json:"public_key"`
}

// fetchCheckpoint opens it too, so that nobody files away a proxy's page as proof.
func fetchCheckpoint(ctx context.Context, server *client) (signed signedCheckpoint, err error) {
	key, err := fetchProofText(ctx, server, "/api/v1/history/key")
	if err != nil {
		return signed, err
	}
	signed.PublicKey = strings.TrimSpace(key)
	if signed.Checkpoint, err = fetchProofText(ctx, server, "/api/v1/history/checkpoint"); err != nil {
		return signed, err
	}
	if signed.Link, err = proof.Open(signed.Checkpoint, key); err != nil {
		return signed, errors.New("the server did not answer with a valid checkpoint; check that --url is Twofold's address")
	}
	return signed, nil
}

// Far more than a checkpoint with many signatures.
const maxProofText = 64 << 10

func fetchProofText(ctx context.Context, server *client, path string) (string, error) {
	body, err := server.open(ctx, http.MethodGet, path, nil)
	if err != nil {
		return "", err
	}
	defer body.Close()
	text, err := io.ReadAll(io.LimitReader(body, maxProofText))
	return string(text), err
}
