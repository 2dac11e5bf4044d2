package web

import (
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/route"
)

const (
	auditPath       = "/audit"
	pastPath        = auditPath + "/time-travel"
	leaversPath     = auditPath + "/leavers"
	proofPath       = auditPath + "/verification"
	ownActivityPath = "/settings/activity"

	auditRowsPerPage = 50
	// A reader who takes longer than this over one part of a download is dropped.
	auditDownloadPatience = time.Minute
)

type auditPages struct {
	*Site
	audit     *audit.Service
	inspector *audit.Inspector
}

// AuditRoutes shows history to administrators and auditors, and members their own.
func AuditRoutes(site *Site, service *audit.Service, inspector *audit.Inspector) route.Group {
	p := auditPages{site, service, inspector}
	return p.group(
		p.get("audit", auditPath, route.Auditor, p.timeline),
		p.get("audit.csv", auditPath+"/csv", route.Auditor, p.csv(audit.Everything)),
		p.get("audit.live", auditPath+"/live", route.Auditor, p.live),
		p.get("audit.past", pastPath, route.Auditor, p.past),
		p.get("audit.leavers", leaversPath, route.Auditor, p.leavers),
		p.get("audit.leaver", leaversPath+"/{user}", route.Auditor, p.leaver),
		p.get("audit.proof", proofPath, route.Auditor, p.proof),
		p.post("audit.verify", proofPath, route.Auditor, p.verify),
		p.get("audit.checkpoint", proofPath+"/checkpoint", route.Auditor, p.checkpoint),
		p.get("audit.key", proofPath+"/key", route.Auditor, p.key),
		p.get("audit.export", proofPath+"/export", route.Auditor, p.export),
		p.get("me.activity", ownActivityPath, route.Member, p.ownActivity),
		p.get("me.activity.csv", ownActivityPath+"/csv", route.Member, p.csv(audit.Own)),
	)
}

// phrase is a run of a sentence, for the template "phrases". With a Path, it is a link.
type phrase struct{ Text, Path string }

// phraseOf links a user or an account to its history, if the reader may open that.
func phraseOf(part audit.Part, scope audit.Scope) phrase {
	switch {
	case part.Account != 0:
		return phrase{part.Text, withQuery(timelinePath(scope), "account", digitsOf(part.Account))}
	case part.User != 0 && scope == audit.Everything:
		return phrase{part.Text, withQuery(auditPath, "person", digitsOf(part.User))}
	}
	return phrase{Text: part.Text}
}

func timelinePath(scope audit.Scope) string {
	if scope == audit.Own {
		return ownActivityPath
	}
	return auditPath
}

// auditNames holds what the reader may call some users and accounts.
type auditNames map[events.Subject]audit.Part

func (p auditPages) name(v *visit, subjects ...events.Subject) (auditNames, error) {
	return p.audit.Name(v.Context(), v.Caller, subjects...)
}

func (n auditNames) user(id events.UserID) phrase {
	return phraseOf(n[id.Subject()], audit.Everything)
}

func (n auditNames) account(id events.AccountID) phrase {
	return phraseOf(n[id.Subject()], audit.Everything)
}
