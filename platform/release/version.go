package release

import (
	"regexp"
	"strings"

	"golang.org/x/mod/semver"
)

// afterTag is what git describe adds to the last tag. Semantic versioning would
// read it as a pre-release, and so as older than that tag.
var afterTag = regexp.MustCompile(`(-\d+-g[0-9a-f]+)?(-dirty)?$`)

// Newer reports whether candidate is a later version than running. Either may
// have a leading v. Nothing is newer than a development build.
func Newer(candidate, running string) bool {
	return !IsDevelopment(running) && semver.Compare(canonical(candidate), base(running)) > 0
}

// IsDevelopment reports whether a build descends from no release, as "dev",
// "(devel)", a bare commit and Go's v0.0.0 pseudo-versions do.
func IsDevelopment(version string) bool {
	// A commit's hash may be all digits, which would pass for a major version.
	return !strings.Contains(version, ".") || base(version) == "" || strings.HasPrefix(base(version), "v0.0.0")
}

func base(version string) string { return canonical(afterTag.ReplaceAllString(version, "")) }

// canonical is "v1.2.0" for "1.2", and "" for what is not a version.
func canonical(version string) string {
	return semver.Canonical("v" + strings.TrimLeft(strings.TrimSpace(version), "vV"))
}
