version: "2"

linters:
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocritic
    - gosec
    - intrange
    - misspell
    - nilerr
    - noctx
    - nolintlint
    - rowserrcheck
    - sqlclosecheck
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        # Closing what was only read cannot lose anything.
        - (io.Closer).Close
        - (io.ReadCloser).Close
        - (*database/sql.Rows).Close
        # A table reports its errors when it is flushed.
        - fmt.Fprintf(*text/tabwriter.Writer)
        - fmt.Fprintln(*text/tabwriter.Writer)
    nolintlint:
      require-explanation: true
      require-specific: true
    staticcheck:
      # Refusals are sentences for people, and some start with a product's name.
      checks: [all, -ST1005, -ST1020, -QF1008]
    depguard:
      rules:
        events:
          files: ["${base-path}/events/**", "!$test"]
          list-mode: strict
          allow: [$gostd]
        platform:
          files: ["${base-path}/platform/**"]
          deny:
            - { pkg: github.com/twofold/twofold/projections, desc: platform knows no business rule }
            - { pkg: github.com/twofold/twofold/services, desc: platform knows no business rule }
        projections:
          files: ["${base-path}/projections/**"]
          deny:
            - { pkg: github.com/twofold/twofold/services, desc: read models know no service }
        services:
          files: ["${base-path}/services/**", "!${base-path}/services/edge/**", "!${base-path}/services/app/**", "!$test"]
          list-mode: lax
          allow: [github.com/twofold/twofold/services/writer]
          deny:
            - { pkg: github.com/twofold/twofold/services, desc: a rule that services share is a method on a read model }
            - { pkg: github.com/nats-io, desc: NATS stays in platform and projections }
            - { pkg: github.com/ThreeDotsLabs, desc: Watermill stays in platform and projections }
        edge:
          files: ["${base-path}/services/edge/**", "!$test"]
          deny:
            - { pkg: github.com/twofold/twofold/services/app, desc: the wiring imports the edge }
        fx:
          files: ["!${base-path}/services/app/**", "!${base-path}/internal/twofoldtest/**", "!${base-path}/cmd/**", "!$test"]
          deny:
            - { pkg: go.uber.org/fx, desc: only the wiring knows fx }
        mux:
          files: ["!${base-path}/services/edge/**"]
          deny:
            - { pkg: github.com/gorilla/mux, desc: only the edge knows the router }
  exclusions:
    rules:
      # Tests hold made-up secrets, seeded randomness and files of their own.
      - path: (_test\.go$|test/|^e2e/|^internal/)
        linters: [gosec]
      # Tables of input as people type it have spaces in their keys on purpose.
      - path: _test\.go$
        text: "mapKey: suspicious whitespace"

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
