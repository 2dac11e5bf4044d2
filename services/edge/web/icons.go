package web

import (
	"embed"
	"html/template"
	"strings"
)

// Each icon is drawn on a grid of 24. The stylesheet gives it its stroke.
//
//go:embed icons
var iconFiles embed.FS

// icon returns a drawing to put beside words, which screen readers skip.
func icon(name string) (template.HTML, error) {
	drawing, err := iconFiles.ReadFile("icons/" + name + ".svg")
	return template.HTML(`<svg class="icon" aria-hidden="true"` + strings.TrimPrefix(strings.TrimSpace(string(drawing)), "<svg")), err //nolint:gosec // the file is embedded
}
