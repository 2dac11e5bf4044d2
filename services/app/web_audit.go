package app

import "github.com/twofold/twofold/services/edge/web"

var auditPagesModule = routes(web.AuditRoutes)
