package web

import (
	"bytes"
	"encoding/json"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/vault"
)

var oneCodePage = page[oneCodeView]("codes/code.html")

// oneCodeView is a code on a page of its own, for a browser without JavaScript.
type oneCodeView struct {
	Account codeRow
	Code    liveCode
	Seconds int64
	Habits  codeHabits
}

// liveCode is a code as the page shows it, with its digits grouped.
type liveCode struct {
	Account events.AccountID `json:"id"`
	Code    string           `json:"code"`
	Next    string           `json:"next,omitempty"`
	// Period and Left are in milliseconds, and 0 for a code that does not expire.
	// Being durations, they need no right clock in the browser.
	Period int64 `json:"period"`
	Left   int64 `json:"left"`
}

func (v *visit) liveCode(id events.AccountID, code vault.Code) liveCode {
	live := liveCode{Account: id, Code: code.Password, Next: code.Next}
	if chosen := v.me.Preferences; preferences.FormatPassword.Of(chosen) && code.Type != otp.Steam {
		size := preferences.FormatPasswordBy.Of(chosen)
		live.Code, live.Next = groupDigits(live.Code, size), groupDigits(live.Next, size)
	}
	if code.Period > 0 {
		live.Period = int64(code.Period) * time.Second.Milliseconds()
		live.Left = live.Period - code.At.UnixMilli()%live.Period
	}
	return live
}

// groupDigits takes a size under 1 for halves.
func groupDigits(code string, size float64) string {
	length := int(size)
	if length < 1 {
		length = max(1, (len(code)+1)/2)
	}
	return string(bytes.Join(slices.Collect(slices.Chunk([]byte(code), length)), []byte(" ")))
}

// reveal gives one code, and uses it up if it is by counter.
func (p *CodePages) reveal(v *visit) error {
	id := route.ID[events.AccountID](v.Request, "account")
	code, err := p.vault.Code(v.Context(), v.Caller, id)
	if v.wantsJSON() {
		return v.sendCodes(err, v.liveCode(id, code))
	} else if err != nil {
		return err
	}
	account, err := p.vault.Show(v.Context(), v.Caller, id, vault.Reveal{})
	if err != nil {
		return err
	}
	view := oneCodeView{Account: v.codeRow(account), Code: v.liveCode(id, code), Habits: codeHabitsOf(v.me.Preferences)}
	view.Seconds = view.Code.Left / time.Second.Milliseconds()
	if code.Period == 0 {
		view.Seconds = view.Habits.HideAfter * int64(time.Minute/time.Second)
	}
	// With no script to take the code away, the browser leaves the page.
	if code.Period > 0 || view.Seconds > 0 {
		v.w.Header().Set("Refresh", digitsOf(view.Seconds)+"; url="+p.address.Path(home))
	}
	return oneCodePage.show(v, view)
}

// renew gives the script the time-based codes among some accounts, as one record.
func (p *CodePages) renew(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	// The IDs are never nil, which would ask for every account.
	accounts, err := p.vault.List(v.Context(), v.Caller, vault.ListAccounts{IDs: numbersIn[events.AccountID](f.values["ids"]), Reveal: vault.Reveal{Codes: true}})
	codes := []liveCode{}
	for _, account := range accounts {
		if account.Code != nil {
			codes = append(codes, v.liveCode(account.ID, *account.Code))
		}
	}
	return v.sendCodes(err, codes...)
}

func (v *visit) sendCodes(failure error, codes ...liveCode) error {
	if failure != nil {
		return failure
	}
	v.w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(v.w).Encode(codes)
}
