package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

const mainPackage = "./cmd/twofold"

// target is a system that a release runs on.
type target struct{ os, arch string }

var targets = []target{
	{"linux", "amd64"}, {"linux", "arm64"},
	{"darwin", "amd64"}, {"darwin", "arm64"},
	{"windows", "amd64"}, {"windows", "arm64"},
}

// pinned keeps the builder's own settings out of a release. The Makefile compiles
// with the same flags, so that a release reuses what the tests have compiled.
var pinned = []string{
	"GOFLAGS=-trimpath -gcflags=all=-dwarf=false -buildvcs=false",
	"CGO_ENABLED=0", "GOWORK=off", "GOAMD64=v1", "GOARM64=v8.0", "GOFIPS140=off", "GOEXPERIMENT=",
}

func (t target) String() string { return t.os + "/" + t.arch }

// archive returns the name and content of the target's archive, which unpacks
// into one folder.
func (t target) archive(ctx context.Context, version string) (name string, content []byte, err error) {
	program, extension, pack := "twofold", ".tar.gz", packTar
	if t.os == "windows" {
		program, extension, pack = "twofold.exe", ".zip", packZip
	}
	licence, err := os.ReadFile("LICENSE")
	if err != nil {
		return "", nil, err
	}
	binary, err := t.build(ctx, version)
	if err != nil {
		return "", nil, err
	}
	notices, err := t.notices(ctx)
	if err != nil {
		return "", nil, err
	}
	folder := fmt.Sprintf("twofold_%s_%s_%s", version, t.os, t.arch)
	content, err = pack([]file{
		{folder + "/LICENSE", 0o644, licence},
		{folder + "/NOTICES.txt", 0o644, notices},
		{folder + "/" + program, 0o755, binary},
	})
	return folder + extension, content, err
}

func (t target) build(ctx context.Context, version string) ([]byte, error) {
	folder, err := os.MkdirTemp("", "twofold-dist")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder) //nolint:errcheck // it is only a temporary folder
	path := filepath.Join(folder, "twofold")
	if _, err := t.runGo(ctx, "build", "-ldflags=-s -w -X main.version="+version, "-o", path, mainPackage); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// runGo returns what the go command prints when it works for the target.
func (t target) runGo(ctx context.Context, args ...string) ([]byte, error) {
	command := exec.CommandContext(ctx, "go", args...)
	command.Env = append(append(os.Environ(), pinned...), "GOOS="+t.os, "GOARCH="+t.arch)
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", args[0], err)
	}
	return output, nil
}
