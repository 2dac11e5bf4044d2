package preferences

import (
	"time"
	_ "time/tzdata" // a user's zone must not depend on what the machine has
)

func isZone(name string) bool {
	_, err := time.LoadLocation(name)
	return err == nil && name != "Local"
}

// Zone returns the time zone in which the user reads times.
func (s Set) Zone() *time.Location {
	zone, err := time.LoadLocation(Timezone.Of(s))
	if err != nil {
		return time.UTC
	}
	return zone
}
