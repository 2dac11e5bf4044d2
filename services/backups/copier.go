package backups

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/backup"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/iconview"
	"github.com/twofold/twofold/projections/state"
)

// copier is a backup under way.
type copier struct {
	*Service
	caller state.Caller
	out    *backup.Writer
	tip    eventlog.Tip
	saved  map[events.IconID]bool
}

// copyUpTo adds the commits and icons of a snapshot that it has not yet copied.
func (c *copier) copyUpTo(ctx context.Context, at snapshot) error {
	err := c.log.ReadAll(ctx, c.tip.Position+1, at.position, func(stored eventlog.Stored) error {
		commit, err := c.log.Extend(c.tip, stored)
		if err != nil {
			return err
		}
		c.tip = commit.Tip()
		return c.out.Commit(commit)
	})
	wanted := c.unsaved(at)
	if err != nil || len(wanted) == 0 {
		return err
	}
	return c.pictures.Each(ctx, c.caller, func(icon iconview.Icon, data []byte) error {
		if !wanted[icon.ID] {
			return nil
		}
		c.saved[icon.ID] = true
		return c.out.Icon(backup.Icon{File: icon.IconFile, Picture: data})
	})
}

func (c *copier) unsaved(at snapshot) map[events.IconID]bool {
	unsaved := map[events.IconID]bool{}
	for _, id := range at.icons {
		if !c.saved[id] {
			unsaved[id] = true
		}
	}
	return unsaved
}
