package settings

import (
	"fmt"
	"regexp"

	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/userview"
)

const maxRuleLength = 1024

func isFilter(name string) bool {
	return name == string(settingsview.RestrictList) || name == string(settingsview.RestrictRule)
}

func listProblem(list string) string {
	for _, address := range (settingsview.Restriction{List: list}).Addresses() {
		if !userview.ValidEmail(address) {
			return fmt.Sprintf("%q is not an email address. Separate addresses with | and nothing else.", address)
		}
	}
	return ""
}

func ruleProblem(rule string) string {
	if len(rule) > maxRuleLength {
		return fmt.Sprintf("The rule may have at most %d characters.", maxRuleLength)
	}
	if _, err := regexp.Compile(rule); err != nil {
		return fmt.Sprintf("The rule cannot be used (%v). Lookaround and backreferences are not supported.", err)
	}
	return ""
}
