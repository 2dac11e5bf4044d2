package main

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
)

const noticesPreface = `This program holds code from the Go modules below, each under its own terms.
"go mod download MODULE@VERSION" fetches a module's source.

Go's runtime and standard library are under the terms given for golang.org/x/crypto.
`

var legalFile = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)([-_]\w+)*(\.md|\.txt)?$`)

// notices returns the licences and notices of all that the target's binary links.
func (t target) notices(ctx context.Context) ([]byte, error) {
	packages, err := t.packages(ctx)
	if err != nil {
		return nil, err
	}
	text, linked := bytes.NewBufferString(noticesPreface), byDependency(packages)
	for _, m := range slices.SortedFunc(maps.Keys(linked), func(a, b module) int { return strings.Compare(a.Path, b.Path) }) {
		if err := writeNotices(text, m.Path+"@"+m.Version, os.DirFS(m.Dir), linked[m]); err != nil {
			return nil, err
		}
	}
	return text.Bytes(), nil
}

// byDependency returns the packages' folders within each module but Twofold's own.
func byDependency(packages []listedPackage) map[module][]string {
	folders := map[module][]string{}
	for _, p := range packages {
		if m := p.Module; m.Path != "" && !m.Main {
			folders[m] = append(folders[m], path.Join(".", strings.TrimPrefix(p.ImportPath, m.Path)))
		}
	}
	return folders
}

func writeNotices(text *bytes.Buffer, name string, source fs.FS, packages []string) error {
	files, err := legalFiles(source, packages)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if len(files) == 0 {
		return fmt.Errorf("%s has no licence file, so it cannot be shipped", name)
	}
	for _, file := range files {
		terms, err := fs.ReadFile(source, file)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		fmt.Fprintf(text, "\n======== %s: %s\n\n%s\n", name, file, bytes.TrimSpace(terms))
	}
	return nil
}

// legalFiles looks in each package and in the folders above it, because a part
// of a module may have terms of its own.
func legalFiles(source fs.FS, packages []string) (files []string, err error) {
	folders := map[string]bool{}
	for _, folder := range packages {
		for ; !folders[folder]; folder = path.Dir(folder) {
			folders[folder] = true
		}
	}
	for _, folder := range slices.Sorted(maps.Keys(folders)) {
		entries, err := fs.ReadDir(source, folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if !entry.IsDir() && legalFile.MatchString(entry.Name()) {
				files = append(files, path.Join(folder, entry.Name()))
			}
		}
	}
	return files, nil
}
