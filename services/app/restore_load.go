package app

import (
	"cmp"
	"context"
	"errors"

	"github.com/twofold/twofold/platform/backup"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/iconstore"
	"github.com/twofold/twofold/platform/keyring"
)

// load writes the backup between two marks.
func (r *restoration) load(ctx context.Context, master keyring.Key) error {
	if err := r.mark(ctx, false); err != nil {
		return err
	}
	if err := r.keys.Load(ctx, r.contents.Set, master); err != nil {
		return err
	}
	storeIcon, err := r.iconStore(ctx)
	if err != nil {
		return err
	}
	loaded, err := r.file.Load(ctx, r.log, storeIcon)
	if err != nil {
		return err
	}
	if loaded.Link != r.contents.Link {
		return errors.New("the file changed while it was read")
	}
	if err := r.sync(); err != nil {
		return err
	}
	if err := r.mark(ctx, true); err != nil {
		return err
	}
	return r.rememberHead()
}

func (r *restoration) mark(ctx context.Context, finished bool) error {
	if err := (backup.Mark{Head: r.contents.Link, Finished: finished}).Write(ctx, r.bus); err != nil {
		return err
	}
	return r.sync()
}

// sync makes up for an embedded server that was started not to.
func (r *restoration) sync() error {
	if !r.bus.Embedded() {
		return nil
	}
	return datadir.Sync(r.cfg.Data.NATS())
}

// iconStore puts pictures where every node finds them. A single node moves them
// into its object store itself, if its settings say so.
func (r *restoration) iconStore(ctx context.Context) (func(backup.Icon) error, error) {
	if r.bus.Embedded() {
		folder := iconstore.Folder(r.cfg.Data.Icons())
		return func(icon backup.Icon) error { return folder.Write(icon.File, icon.Picture) }, nil
	}
	objects, err := iconstore.OpenObjects(ctx, r.bus)
	return func(icon backup.Icon) error { return objects.Write(ctx, icon.File, icon.Picture) }, err
}

// rememberHead ties the data folder to the log just restored.
func (r *restoration) rememberHead() error {
	witness, err := eventlog.OpenWitness(r.cfg.Data.Head())
	if err != nil {
		return err
	}
	return cmp.Or(witness.Note(r.contents.Link), witness.Close(), rememberBackEnd(r.cfg))
}
