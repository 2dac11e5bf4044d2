package main

import (
	"bytes"
	"context"
	"encoding/json"
)

// listedPackage is a package as `go list` describes it.
type listedPackage struct {
	ImportPath, Dir string
	GoFiles         []string
	ImportMap       map[string]string
	// Module is zero in the standard library.
	Module module
}

type module struct {
	Path, Version, Dir string
	Main               bool
}

// packages returns all that the target's binary links, each after its imports.
func (t target) packages(ctx context.Context) (all []listedPackage, err error) {
	listed, err := t.runGo(ctx, "list", "-deps", "-json=ImportPath,Dir,GoFiles,ImportMap,Module", mainPackage)
	if err != nil {
		return nil, err
	}
	for decoder := json.NewDecoder(bytes.NewReader(listed)); decoder.More(); {
		var p listedPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		all = append(all, p)
	}
	return all, nil
}
