// Command dist builds the archives of a release, and their checksums. `make dist`
// runs it at the top of the repository.
//
// The same source, version and Go release give the same bytes.
package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

const checksumFile = "SHA256SUMS"

// A version becomes part of file names and of the linker's flags.
var plainVersion = regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z.+_-]*$`)

func main() {
	version := flag.String("version", "dev", "what the binaries call themselves")
	folder := flag.String("o", "dist", "where the archives go")
	onlyCheck := flag.Bool("check", false, "only check that the program's types hold on each target")
	flag.Parse()
	var err error
	if *onlyCheck {
		err = check(context.Background(), flag.Args())
	} else {
		err = release(context.Background(), *version, *folder, flag.Args())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}

// release builds the targets named, or else all.
func release(ctx context.Context, version, folder string, names []string) error {
	if !plainVersion.MatchString(version) {
		return fmt.Errorf("%q is not a version such as v1.2.3", version)
	}
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, t := range chosen {
		name, archive, err := t.archive(ctx, version)
		if err != nil {
			return fmt.Errorf("%s: %w", t, err)
		}
		if err := save(folder, name, archive); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return save(folder, checksumFile, sums.Bytes())
}

func choose(names []string) (chosen []target, err error) {
	if len(names) == 0 {
		return targets, nil
	}
	for _, name := range names {
		i := slices.IndexFunc(targets, func(t target) bool { return t.String() == name })
		if i < 0 {
			return nil, fmt.Errorf("%s is not one of the targets %v", name, targets)
		}
		chosen = append(chosen, targets[i])
	}
	return chosen, nil
}

func save(folder, name string, content []byte) error {
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, content, 0o644); err != nil {
		return err
	}
	fmt.Println(path)
	return nil
}
