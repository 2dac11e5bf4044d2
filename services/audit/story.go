package audit

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
)

// A longer list is cut to its start and a count of the rest.
const maxListed, listedOfLong = 4, 3

// placeholder matches "{field}", with the words around it that change when it
// stands for the actor.
var placeholder = regexp.MustCompile(`( of )?\{(\w+)\}('s)?`)

// telling is a sentence in the making.
type telling struct {
	namer
	position eventlog.Position
	// speaker is the user who acted, once the sentence has named them.
	speaker events.UserID
	parts   []Part
}

// tell fills in an event's story.
func (n namer) tell(r events.Recorded) []Part {
	t := telling{namer: n, position: eventlog.Position(r.ID.Position)}
	// A member who tries IDs at random must not learn names from being refused.
	if _, denied := r.Event.(events.AccessDenied); denied && !n.auditor && r.Actor == n.Caller.Actor {
		t.guarded = true
	}
	story, mentions, done := storyOf(r), events.Mentions(r.Event), 0
	for _, at := range placeholder.FindAllStringSubmatchIndex(story, -1) {
		t.say(story[done:at[0]])
		name, of, possessive := story[at[4]:at[5]], at[2] >= 0, at[6] >= 0
		if done = at[1]; of {
			t.say(" of ")
		}
		subjects := mentioned(mentions, name)
		switch {
		case name == "actor":
			t.parts = append(t.parts, t.actor(r.Actor))
			t.speaker, _ = r.Actor.User()
		case len(subjects) == 1 && subjects[0] == t.speaker.Subject():
			t.say(pronoun(of, possessive))
			continue
		default:
			t.list(subjects)
		}
		if possessive {
			t.say("'s")
		}
	}
	t.say(story[done:] + ".")
	if first := &t.parts[0]; first.User != 0 && first.Text == nameless(first.User) {
		first.Text = "U" + first.Text[1:]
	}
	return t.parts
}

func storyOf(r events.Recorded) string {
	if user, isUser := r.Actor.User(); isUser && r.Event.Subject() == user.Subject() {
		if reflexive, is := r.Event.(events.Reflexive); is {
			return reflexive.OwnStory()
		}
	}
	return r.Event.Story()
}

func mentioned(mentions []events.Mention, field string) []events.Subject {
	if i := slices.IndexFunc(mentions, func(m events.Mention) bool { return m.Field == field }); i >= 0 {
		return mentions[i].Subjects
	}
	return nil
}

func pronoun(of, possessive bool) string {
	switch {
	case possessive:
		return "their"
	case of:
		return "theirs"
	}
	return "themselves"
}

func (t *telling) say(text string) {
	if last := len(t.parts) - 1; last >= 0 && t.parts[last].User == 0 && t.parts[last].Account == 0 {
		t.parts[last].Text += text
	} else if text != "" {
		t.parts = append(t.parts, Part{Text: text})
	}
}

func (t *telling) list(subjects []events.Subject) {
	if len(subjects) == 0 {
		t.say("none")
	}
	listed := subjects
	if len(subjects) > maxListed {
		listed = subjects[:listedOfLong]
	}
	for i, subject := range listed {
		if i > 0 && i == len(subjects)-1 {
			t.say(" and ")
		} else if i > 0 {
			t.say(", ")
		}
		if subject.Kind == events.UserSubject {
			t.parts = append(t.parts, t.user(events.UserID(subject.ID)))
		} else {
			t.parts = append(t.parts, t.account(events.AccountID(subject.ID), t.position, t.speaker))
		}
	}
	if rest := len(subjects) - len(listed); rest > 0 {
		t.say(fmt.Sprintf(" and %s more %ss", humanize.Comma(int64(rest)), subjects[0].Kind))
	}
}
