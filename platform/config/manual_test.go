package config_test

import (
	"os"
	"regexp"
	"slices"
	"testing"

	"github.com/twofold/twofold/platform/config"
)

func TestTheManualListsExactlyTheVariablesThatAreRead(t *testing.T) {
	manual, err := os.ReadFile("../../docs/configuration.md")
	if err != nil {
		t.Fatal(err)
	}
	var listed []string
	for _, match := range regexp.MustCompile("`([A-Z][A-Z_]+)`( †)?").FindAllStringSubmatch(string(manual), -1) {
		if listed = append(listed, match[1]); match[2] != "" {
			listed = append(listed, match[1]+"_FILE")
		}
	}
	read := config.Variables()
	for _, name := range read {
		if !slices.Contains(listed, name) {
			t.Errorf("the manual lacks %s", name)
		}
	}
	for _, name := range listed {
		if !slices.Contains(read, name) {
			t.Errorf("the manual lists %s, which nothing reads", name)
		}
	}
}
