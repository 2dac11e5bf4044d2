package migration

import (
	"fmt"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/state"
)

// compareCodes holds each account, as folded from the log, against its source. It
// only reads, so no counter moves, and no code leaves it.
func (p *Plan) compareCodes(m state.Moment) (compared int, err error) {
	var differing []int64
	for _, source := range p.source.Accounts {
		account, exists := m.Vault.Get(events.AccountID(source.ID))
		if exists && account.Owner == events.UserID(source.Owner) && sameCodes(account.OTP, source.OTP, m.Now) {
			compared++
		} else {
			differing = append(differing, source.ID)
		}
	}
	if len(differing) > 0 {
		return 0, fmt.Errorf("the codes of %d accounts differ from 2FAuth's, among them %v", len(differing), differing[:min(len(differing), 10)])
	}
	return compared, nil
}

func sameCodes(ours, theirs otp.Account, at time.Time) bool {
	ourCode, ourNext, ourErr := ours.Codes(at)
	theirCode, theirNext, theirErr := theirs.Codes(at)
	return ourErr == nil && theirErr == nil && ourCode == theirCode && ourNext == theirNext
}
