package web

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/route"
)

var proofPage = page[inspectionView]("audit/proof.html")

// inspectionView is the latest check of the log. Until one has ended, At is empty.
type inspectionView struct {
	At                    moment
	Fault                 string
	Running               bool
	Position, Hash        string
	Events, Erased, Newer int
}

func inspectionOf(v *visit, latest audit.Inspection) inspectionView {
	position, newer := int64(latest.Position), int(latest.Head-latest.Position) //nolint:gosec // positions have 47 bits
	return inspectionView{
		At: v.moment(latest.At), Fault: latest.Fault, Running: latest.Running,
		Position: humanize.Comma(position), Hash: latest.Hash.String(),
		Events: latest.Events, Erased: latest.Erased, Newer: newer,
	}
}

func (p auditPages) proof(v *visit) error {
	latest, err := p.inspector.Latest(v.Context(), v.Caller)
	if err != nil {
		return err
	}
	return proofPage.show(v, inspectionOf(v, latest))
}

func (p auditPages) verify(v *visit) error {
	if _, err := p.inspector.Inspect(v.Context(), v.Caller); err != nil {
		return v.refused(proofPath, err)
	}
	return v.redirect(proofPath)
}

func (p auditPages) checkpoint(v *visit) error {
	return downloadProof(v, p.audit.Checkpoint, fmt.Sprintf("twofold-%s.checkpoint", p.clock.Now().In(v.location()).Format(time.DateOnly)))
}

func (p auditPages) key(v *visit) error { return downloadProof(v, p.audit.VerifierKey, "twofold.pub") }

func downloadProof(v *visit, ask func(context.Context, state.Caller) (string, error), filename string) error {
	text, err := ask(v.Context(), v.Caller)
	if err == nil {
		// As text/plain, some browsers would add ".txt" to the name.
		out := route.NewDownload(v.w, auditDownloadPatience, "application/octet-stream", filename)
		_, _ = io.WriteString(out, text) // a client that has gone needs no answer
	}
	return err
}

func (p auditPages) export(v *visit) error {
	out := route.NewDownload(v.w, auditDownloadPatience, "application/x-ndjson", "twofold-log.jsonl")
	if err := p.audit.Export(v.Context(), v.Caller, out); err != nil {
		return err
	}
	return out.End()
}
