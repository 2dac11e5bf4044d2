package config

// Feed says how other services get events.
type Feed struct{}

func readFeed(*reader) Feed { return Feed{} }
