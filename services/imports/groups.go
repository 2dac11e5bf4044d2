package imports

import (
	"strings"

	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/vaultview"
)

const noticeGroupsRenamed = `Some groups were renamed: a name has at most 32 characters, and cannot be "All".`

// fitGroup makes a name that a group can have.
func fitGroup(name string) string {
	name = otp.ShortName(name, vaultview.MaxGroupName)
	if strings.EqualFold(name, vaultview.AllGroupName) {
		return name + " imported"
	}
	return name
}
