package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
)

// check type-checks the program for each target. That takes seconds where
// compiling takes minutes, and finds a call that one system does not have.
func check(ctx context.Context, names []string) error {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	c := checker{positions: token.NewFileSet(), parsed: map[string]*ast.File{}}
	for _, t := range chosen {
		packages, err := t.packages(ctx)
		if err == nil {
			err = c.check(packages, types.SizesFor("gc", t.arch))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", t, err)
		}
	}
	return nil
}

// checker parses a file once for all targets.
type checker struct {
	positions *token.FileSet
	parsed    map[string]*ast.File
}

// check takes packages that come after all that they import. It does not look
// inside the functions of other modules.
func (c checker) check(packages []listedPackage, sizes types.Sizes) error {
	checked := map[string]*types.Package{}
	for _, p := range packages {
		files, err := c.parse(p)
		if err != nil {
			return err
		}
		var faults []error
		config := types.Config{
			Sizes: sizes, IgnoreFuncBodies: !p.Module.Main, Importer: imports{checked, p.ImportMap},
			Error: func(fault error) { faults = append(faults, fault) },
		}
		checked[p.ImportPath], _ = config.Check(p.ImportPath, c.positions, files, nil) // faults has its error
		if p.Module.Main && len(faults) > 0 {
			return errors.Join(faults...)
		}
	}
	return nil
}

func (c checker) parse(p listedPackage) (files []*ast.File, err error) {
	for _, name := range p.GoFiles {
		path := filepath.Join(p.Dir, name)
		if c.parsed[path] == nil {
			if c.parsed[path], err = parser.ParseFile(c.positions, path, nil, parser.SkipObjectResolution); err != nil {
				return nil, err
			}
		}
		files = append(files, c.parsed[path])
	}
	return files, nil
}

// imports is what one package may import.
type imports struct {
	checked  map[string]*types.Package
	vendored map[string]string
}

func (i imports) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	return i.checked[cmp.Or(i.vendored[path], path)], nil
}
