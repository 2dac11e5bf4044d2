package events

// Reflexive is an event that is told differently when its actor is the user
// whom it is about.
type Reflexive interface {
	Event
	// OwnStory replaces Story then.
	OwnStory() string
}
