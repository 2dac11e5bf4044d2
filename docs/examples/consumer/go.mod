module github.com/twofold/twofold/docs/examples/consumer

go 1.26.0
