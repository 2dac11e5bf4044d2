package events

// InstanceRestored marks a log that may have lost commits, so that the
// positions from here on may have been used before.
type InstanceRestored struct{}

var _ = define[InstanceRestored](Change, "Twofold carried on from a backup or a shortened log. From this event on the source is new, because IDs may repeat.")

func (InstanceRestored) Type() Type       { return "twofold.instance.restored" }
func (InstanceRestored) Subject() Subject { return Instance() }
func (InstanceRestored) Story() string    { return "{actor} carried on from an earlier point in history" }
