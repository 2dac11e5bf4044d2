package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"slices"

	"github.com/ThreeDotsLabs/watermill/message"
)

// admins is a list of user IDs, kept in a JSON file.
type admins struct {
	path string
	ids  []int64
}

func loadAdmins(path string) (*admins, error) {
	a := &admins{path: path, ids: []int64{}}
	saved, err := os.ReadFile(path) //nolint:gosec // whoever runs it names the file
	if errors.Is(err, os.ErrNotExist) {
		return a, nil
	} else if err != nil {
		return nil, err
	}
	return a, json.Unmarshal(saved, &a.ids)
}

// handle applies one CloudEvent, which is acknowledged once it returns nil.
// Applying an event twice does no harm, as it must not: one may be sent again.
func (a *admins) handle(msg *message.Message) error {
	var event struct {
		ID, Type string
		Data     struct{ User int64 }
	}
	if err := json.Unmarshal(msg.Payload, &event); err != nil {
		return report(err)
	}
	others := slices.DeleteFunc(slices.Clone(a.ids), func(id int64) bool { return id == event.Data.User })
	switch {
	case event.ID == "1-0": // the feed starts over after a restore
		return report(a.save([]int64{}))
	case event.Type == "twofold.user.promoted":
		return report(a.save(append(others, event.Data.User)))
	case event.Type == "twofold.user.demoted", event.Type == "twofold.user.deleted":
		return report(a.save(others))
	}
	return nil
}

func (a *admins) save(ids []int64) error {
	slices.Sort(ids)
	text, _ := json.Marshal(ids) // numbers always encode
	if err := os.WriteFile(a.path+".new", text, 0o600); err != nil {
		return err
	}
	if err := os.Rename(a.path+".new", a.path); err != nil {
		return err
	}
	a.ids = ids
	fmt.Println("administrators:", ids)
	return nil
}

func report(err error) error {
	if err != nil {
		log.Printf("%v; the event will be sent again", err)
	}
	return err
}
