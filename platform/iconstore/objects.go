package iconstore

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/keyring"
)

const (
	// Bucket is the name of the object store.
	Bucket = "TWOFOLD_ICONS"

	// JetStream's layout of an object store.
	streamName  = "OBJ_" + Bucket
	chunkPrefix = "$O." + Bucket + ".C."
	metaPrefix  = "$O." + Bucket + ".M."

	patience = 10 * time.Second
)

var errBadKey = errors.New("the icon has no key")

// ObjectID names a picture in the object store, and hides its file name.
type ObjectID string

// ObjectOf returns the ID of an icon's object: the SHA-256 of its name, in hex.
func ObjectOf(file events.IconFile) ObjectID {
	hash := sha256.Sum256([]byte(file.Name))
	return ObjectID(hex.EncodeToString(hash[:]))
}

// Objects is the object store, which all nodes share. It is safe for concurrent use.
type Objects struct {
	js     jetstream.JetStream
	bucket jetstream.ObjectStore
	stream jetstream.Stream
}

// OpenObjects opens or creates the object store.
func OpenObjects(ctx context.Context, b *bus.Bus) (*Objects, error) {
	// The client would create it with direct reads, and a replica that is
	// behind would then miss a picture that another node has just stored.
	stream, err := b.Stream(ctx, jetstream.StreamConfig{
		Name: streamName, Subjects: []string{chunkPrefix + ">", metaPrefix + ">"}, Discard: jetstream.DiscardNew, AllowRollup: true,
	})
	if err != nil {
		return nil, err
	}
	bucket, err := b.JetStream.ObjectStore(ctx, Bucket)
	return &Objects{js: b.JetStream, bucket: bucket, stream: stream}, objectFailure("opening", err)
}

// Write durably stores a picture, sealed.
func (o *Objects) Write(ctx context.Context, file events.IconFile, data []byte) error {
	if len(file.Key) != len(keyring.Key{}) {
		return errBadKey
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	_, err := o.bucket.PutBytes(ctx, string(ObjectOf(file)), keyring.Key(file.Key).Seal(data, file.Hash))
	return objectFailure("writing to", err)
}

// Read returns a picture, or [ErrMissing].
func (o *Objects) Read(ctx context.Context, file events.IconFile) ([]byte, error) {
	if len(file.Key) != len(keyring.Key{}) {
		return nil, errBadKey
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	sealed, err := o.bucket.GetBytes(ctx, string(ObjectOf(file)))
	if errors.Is(err, jetstream.ErrObjectNotFound) || errors.Is(err, jetstream.ErrDigestMismatch) {
		return nil, ErrMissing
	} else if err != nil {
		return nil, objectFailure("reading from", err)
	}
	data, err := keyring.Key(file.Key).Open(sealed, file.Hash)
	if err != nil {
		return nil, ErrMissing
	}
	return data, nil
}

// IDs returns the set of objects.
func (o *Objects) IDs(ctx context.Context) (map[ObjectID]bool, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	// A handle of its own, because Info is not safe beside other calls.
	stream, err := o.js.Stream(ctx, streamName)
	if err != nil {
		return nil, objectFailure("listing", err)
	}
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(metaPrefix+">"))
	if err != nil {
		return nil, objectFailure("listing", err)
	}
	ids := make(map[ObjectID]bool, len(info.State.Subjects))
	for subject := range info.State.Subjects {
		if id, err := base64.URLEncoding.DecodeString(strings.TrimPrefix(subject, metaPrefix)); err == nil {
			ids[ObjectID(id)] = true
		}
	}
	return ids, nil
}

// Remove deletes an object, if it is there. Unlike the client's own deletion,
// it leaves no marker behind.
func (o *Objects) Remove(ctx context.Context, id ObjectID) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	info, err := o.bucket.GetInfo(ctx, string(id), jetstream.GetObjectInfoShowDeleted())
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		return nil
	}
	if err == nil {
		err = o.stream.Purge(ctx, jetstream.WithPurgeSubject(chunkPrefix+info.NUID))
	}
	if err == nil {
		err = o.stream.Purge(ctx, jetstream.WithPurgeSubject(metaPrefix+base64.URLEncoding.EncodeToString([]byte(id))))
	}
	return objectFailure("deleting from", err)
}

// Clear deletes every object.
func (o *Objects) Clear(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return objectFailure("clearing", o.stream.Purge(ctx))
}

func objectFailure(doing string, err error) error {
	if err != nil {
		return fmt.Errorf("%s the object store %s: %w", doing, Bucket, err)
	}
	return nil
}
