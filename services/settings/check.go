package settings

import "encoding/json"

// Check returns what Put would find wrong with a value, and stores nothing.
func Check(name string, value json.RawMessage) error {
	_, err := parse(name, value)
	return err
}
