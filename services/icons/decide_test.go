package icons_test

import (
	"fmt"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/icons"
)

const ada, bo, cy = decidetest.Ada, decidetest.Bo, decidetest.Cy

func file(id events.IconID) events.IconFile { return events.IconFile{Name: fmt.Sprintf("%d.png", id)} }

func stored(id events.IconID, by events.UserID, size int) events.Event {
	return events.IconStored{Icon: id, Uploader: by, Size: size, Sealed: events.Seal(file(id))}
}

func shown(icon events.IconID, account events.AccountID, owner events.UserID) events.Event {
	return events.AccountCreated{Account: account, Owner: owner, Icon: icon}
}

func TestStoreIcons(t *testing.T) {
	const quota = 12 << 10
	storing := func(first events.IconID, sizes ...int) icons.StoreIcons {
		command := icons.StoreIcons{Quota: quota}
		for i, size := range sizes {
			command.Uploads = append(command.Uploads, icons.Upload{IconFile: file(first + events.IconID(i)), Size: size})
		}
		return command
	}
	team := decidetest.Team().And(stored(1, bo, 4<<10), stored(2, cy, quota), events.IconDeleted{Icon: 2})

	t.Run("IDs are never used again", func(t *testing.T) {
		team.When(bo, decidetest.Asking(storing(3, 10, 20), nil)).Then(t, stored(3, bo, 10), stored(4, bo, 20))
	})
	t.Run("a deleted icon frees its room", func(t *testing.T) {
		team.When(cy, decidetest.Asking(storing(3, quota), nil)).Then(t, stored(3, cy, quota))
	})
	for name, command := range map[string]icons.StoreIcons{
		"one byte over the quota is refused": storing(3, 8<<10+1),
		"tiny icons count for 4 KiB each":    storing(3, 1, 1, 1),
	} {
		t.Run(name, func(t *testing.T) {
			if outcome := team.When(bo, decidetest.Asking(command, nil)); refusal.KindOf(outcome.Err) != refusal.TooLarge || len(outcome.Events) > 0 {
				t.Fatalf("got %+v", outcome)
			}
		})
	}
}

func TestDeleteIcon(t *testing.T) {
	team, command := decidetest.Team().And(stored(1, bo, 1)), icons.DeleteIcon{Name: "1.png"}

	t.Run("its uploader deletes an unused icon", func(t *testing.T) {
		team.When(bo, command).Then(t, events.IconDeleted{Icon: 1})
	})
	t.Run("an administrator does not", func(t *testing.T) { team.When(ada, command).Then(t) })
	t.Run("the icon follows a transferred account", func(t *testing.T) {
		transferred := team.And(shown(1, 1, bo), events.AccountTransferred{Account: 1, From: bo, To: cy})
		transferred.When(bo, command).ThenFails(t, icons.ErrOthersIcon)
		transferred.When(cy, command).Then(t, events.IconDeleted{Icon: 1})
	})
	t.Run("nobody deletes an icon that two people use", func(t *testing.T) {
		team.And(shown(1, 1, bo), shown(1, 2, cy)).When(bo, command).ThenFails(t, icons.ErrOthersIcon)
	})
}

func TestDiscardIcons(t *testing.T) {
	team := decidetest.Team().And(stored(1, bo, 1), stored(2, bo, 1), shown(2, 1, bo))
	command := icons.DiscardIcons{Icons: []events.IconID{1, 2, 3}}

	t.Run("an icon taken up meanwhile stays", func(t *testing.T) {
		team.WhenCalledBy(state.System, command).Then(t, events.IconDeleted{Icon: 1})
	})
	t.Run("a member discards nothing", func(t *testing.T) { team.When(bo, command).ThenFails(t, state.ErrNotAdmin) })
}
