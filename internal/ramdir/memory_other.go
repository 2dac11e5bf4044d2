//go:build !linux || bench

package ramdir

func memory() (folder string, roomy bool) { return "", false }
