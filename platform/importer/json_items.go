package importer

import (
	"bytes"
	"encoding/json"
	"errors"
	"iter"
)

// maxFields is far more keys than any format's objects have.
const maxFields = 200

// fields splits an object; anything else has none.
func fields(raw json.RawMessage) object {
	found := object{}
	decoder := json.NewDecoder(bytes.NewReader(raw))
	if token, err := decoder.Token(); err != nil || token != json.Delim('{') {
		return found
	}
	for range maxFields {
		token, _ := decoder.Token()
		key, isKey := token.(string)
		var value json.RawMessage
		if !isKey || decoder.Decode(&value) != nil {
			break
		}
		found[key] = value
	}
	return found
}

// items walks a list without holding all of it, so that a limit can stop a long one early.
func items(list json.RawMessage) iter.Seq[json.RawMessage] {
	return func(yield func(json.RawMessage) bool) {
		decoder := json.NewDecoder(bytes.NewReader(list))
		if token, err := decoder.Token(); err != nil || token != json.Delim('[') {
			return
		}
		for decoder.More() {
			var item json.RawMessage
			if decoder.Decode(&item) != nil || !yield(item) {
				return
			}
		}
	}
}

// decoded reads a list of groups, icons or the like, where a faulty item is not worth a refusal.
func decoded[T any](list json.RawMessage) []T {
	var values []T
	for item := range items(list) {
		var value T
		_ = json.Unmarshal(item, &value) // keeps the fields that could be read
		if values = append(values, value); len(values) == maxSkipped {
			break
		}
	}
	return values
}

// anyItemHas looks beyond the first item, which may be the broken one.
func anyItemHas(list json.RawMessage, keys ...string) bool {
	seen := 0
	for item := range items(list) {
		found := fields(item)
		for _, key := range keys {
			if found[key] != nil {
				return true
			}
		}
		if seen++; seen > MaxEntries {
			break
		}
	}
	return false
}

// addItems adds the entry of every item in a list. An item for which convert
// gives no entry, and which is well formed, is skipped.
func addItems[T any](r *reading, list json.RawMessage, convert func(T) *Entry) error {
	for raw := range items(list) {
		var item T
		fault := json.Unmarshal(raw, &item)
		entry := convert(item)
		if fault != nil {
			if entry == nil {
				entry = &Entry{}
			}
			entry.Problem = malformed(fault)
		}
		if err := r.addOrSkip(entry); err != nil {
			return err
		}
	}
	return nil
}

func (r *reading) addOrSkip(entry *Entry) error {
	if entry == nil {
		return r.skip()
	}
	return r.add(*entry)
}

func malformed(err error) string {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && mismatch.Field != "" {
		return mismatch.Field + " holds the wrong kind of value"
	}
	return "the entry is not an account"
}
