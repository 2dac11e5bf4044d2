.PHONY: run demo build dist tested-binary test lint check bench soak

# Twofold needs no C. Only the race detector does.
export CGO_ENABLED := 0

# Every target compiles as internal/dist does, so that each package is compiled once.
# Debugging information is a fifth of that work; for a debugger, build without make.
export GOFLAGS := $(shell go env GOFLAGS) -trimpath -gcflags=all=-dwarf=false -ldflags=-w

# Collecting garbage less often makes the compiler quicker, for more memory.
# The targets that serve or measure keep Go's default.
test lint dist: export GOGC ?= 300

VERSION ?= $(shell git describe --tags --match 'v*' --always --dirty 2>/dev/null || echo dev)
DIST := dist
# e2e goes first, so that the others (-p=3) fill the time that its clusters spend waiting.
PACKAGES := ./e2e/... ./... ./docs/examples/consumer/...
BUILD := GOWORK=off go build
TESTED := $(CURDIR)/.tools/twofold

# Each tool is installed in a folder named for its version.
GOLANGCI_LINT := .tools/v2.12.2/golangci-lint
GOTESTSUM := .tools/v1.13.0/gotestsum
NODE_TOOLS := e2e/browser/node_modules/.package-lock.json
INSTALL = GOWORK=off GOBIN='$(CURDIR)/$(@D)' go install

run:
	go run ./cmd/twofold serve

demo:
	go run ./cmd/twofold demo

build:
	$(BUILD) -ldflags '-w -X main.version=$(VERSION)' -o bin/twofold ./cmd/twofold

# TARGETS="linux/amd64 darwin/arm64" builds only those.
dist:
	GOWORK=off go run ./internal/dist -version '$(VERSION)' -o '$(DIST)' $(TARGETS)

# It has a version, because no release counts as newer than a development build.
tested-binary:
	$(BUILD) -ldflags '-w -X main.version=v1.0.0' -o '$(TESTED)' ./cmd/twofold

# RACE=1 turns the race detector on. The summary names every test left out.
# Vetting is left to lint.
test: tested-binary $(GOTESTSUM)
	TWOFOLD_TEST_BINARY='$(TESTED)' $(if $(RACE),CGO_ENABLED=1) $(GOTESTSUM) --format-hide-empty-pkg -- $(if $(RACE),-race) -vet=off -p=3 -count=1 -timeout=15m $(PACKAGES)

lint: $(GOLANGCI_LINT) $(NODE_TOOLS)
	go vet -tags bench $(PACKAGES)
	$(GOLANGCI_LINT) run --build-tags bench $(PACKAGES)
	GOWORK=off go run ./internal/dist -check
	npm --prefix e2e/browser run --silent lint

check: lint
	$(MAKE) test RACE=1

bench: tested-binary
	TWOFOLD_TEST_BINARY='$(TESTED)' go test -tags bench -count=1 -timeout=60m -v $(if $(ONLY),-run '$(ONLY)') ./e2e/bench

soak: tested-binary
	TWOFOLD_TEST_BINARY='$(TESTED)' TWOFOLD_SOAK=$(or $(TWOFOLD_SOAK),10m) go test -count=1 -timeout=0 -v ./e2e/cluster

$(GOLANGCI_LINT):
	$(INSTALL) github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(notdir $(@D))

$(GOTESTSUM):
	$(INSTALL) gotest.tools/gotestsum@$(notdir $(@D))

$(NODE_TOOLS): e2e/browser/package-lock.json
	npm --prefix e2e/browser ci --no-audit --no-fund
