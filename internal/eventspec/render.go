package eventspec

import (
	"embed"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"text/template"

	"github.com/twofold/twofold/events"
)

//go:embed *.tmpl
var files embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{"join": strings.Join}).ParseFS(files, "*.tmpl"))

// AsyncAPI returns the document served as /asyncapi.yaml.
func AsyncAPI(described []Event) (string, error) { return render("asyncapi.yaml.tmpl", described) }

// Markdown returns docs/events.md.
func Markdown(described []Event) (string, error) { return render("events.md.tmpl", described) }

func render(name string, described []Event) (string, error) {
	var text strings.Builder
	err := templates.ExecuteTemplate(&text, name, described)
	return text.String(), err
}

// Promises lists, a line each, what consumers may rely on for ever.
func Promises(described []Event) (lines []string) {
	for member := range reflect.TypeFor[events.CloudEvent]().Fields() {
		lines = append(lines, "envelope "+member.Tag.Get("json"))
	}
	for _, event := range described {
		lines = append(lines, string(event.Type))
		for _, field := range event.Fields {
			line := fmt.Sprintf("%s %s: %s (%s)", event.Type, field.Name, field.Holds(), field.JSON)
			if field.Optional {
				line += ", optional"
			}
			lines = append(lines, line)
			for _, value := range field.Values {
				lines = append(lines, fmt.Sprintf("%s %s = %s", event.Type, field.Name, value))
			}
		}
	}
	slices.Sort(lines)
	return lines
}
