package settings

import (
	"context"

	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
)

// Feature is something that a client may offer.
type Feature struct {
	Name    string
	Enabled bool
}

// Features lists the features to any user.
func (s *Service) Features(ctx context.Context, caller state.Caller) ([]Feature, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) ([]Feature, error) {
		return []Feature{
			{"iconPack", true},
			{"sharing", m.Settings.On(settingsview.EnableSharing)},
			{"allUsersSharingScope", m.Settings.On(settingsview.EnableAllUsersSharing)},
			{"showNextOtp", true},
			{"groupChips", true},
		}, m.RequireUser()
	})
}
