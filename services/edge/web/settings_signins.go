package web

import (
	"cmp"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/signin"
)

var signInsPage = page[signInsView]("settings/signins.html")

const signInsPerPage = 25

type signInsView struct {
	Rows  []signInRow
	Pager pager
}

// signInRow is a sign-in or a failed attempt, for the template "sign-ins".
type signInRow struct {
	At, Ended               moment
	Failed                  bool
	Method, Device, Address string
}

var signInMethods = map[events.SignInMethod]string{
	events.ByPassword: "Password", events.ByPasskey: "Passkey", events.BySSO: "Single sign-on", events.ByProxy: "Reverse proxy",
}

// SignInRecordRoutes shows users their own sign-ins.
func SignInRecordRoutes(site *Site, records *signin.Records) route.Group {
	return site.group(site.get("me.sign_ins", "/settings/sign-ins", route.Member, func(v *visit) error {
		view, err := signInsOf(v, records, v.me.ID, signInsPerPage)
		if err != nil {
			return err
		}
		return signInsPage.show(v, view)
	}))
}

func signInsOf(v *visit, records *signin.Records, user events.UserID, perPage int) (view signInsView, err error) {
	list, err := records.Of(v.Context(), v.Caller, user, signin.RecordFilter{})
	if err != nil {
		return view, err
	}
	view.Pager = v.pager(len(list.Records), perPage)
	for _, record := range list.Records[view.Pager.skipped:view.Pager.Last] {
		row := signInRow{
			At: v.moment(record.SignedIn), Ended: v.moment(record.SignedOut), Failed: !record.Successful && !record.SignedIn.IsZero(),
			Method: signInMethods[record.Method], Device: cmp.Or(record.Browser, "Unknown browser"), Address: record.Client.Address,
		}
		if record.Platform != "" {
			row.Device += " on " + record.Platform
		}
		view.Rows = append(view.Rows, row)
	}
	return view, nil
}
