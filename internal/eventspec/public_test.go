package eventspec_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/tidwall/gjson"
	"go.yaml.in/yaml/v4"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/eventspec"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
)

const secret = "a sealed word"

// filled returns an event whose fields all have values, the sealed ones secret.
// Bit n of blank leaves the nth field at zero.
func filled(definition events.Definition, blank int) events.Event {
	event := reflect.New(reflect.TypeOf(definition.Zero)).Elem()
	for i := range event.NumField() {
		if event.Type().Field(i).Anonymous {
			fill(event.Field(i).FieldByName("Private"), secret)
		} else if blank&(1<<i) == 0 {
			fill(event.Field(i), "public")
		}
	}
	return event.Interface().(events.Event)
}

func fill(value reflect.Value, text string) {
	switch kind := value.Kind(); {
	case !value.CanSet():
	case value.Type() == reflect.TypeFor[time.Time]():
		value.Set(reflect.ValueOf(time.Unix(1e9, 0).UTC()))
	case value.Type() == reflect.TypeFor[json.RawMessage]():
		value.SetBytes([]byte(strconv.Quote(text)))
	case kind == reflect.String:
		value.SetString(text)
	case kind == reflect.Bool:
		value.SetBool(true)
	case value.CanInt():
		value.SetInt(7)
	case value.CanUint():
		value.SetUint(7)
	case kind == reflect.Slice:
		value.Set(reflect.MakeSlice(value.Type(), 1, 1))
		fill(value.Index(0), text)
	case kind == reflect.Struct:
		for _, field := range value.Fields() {
			fill(field, text)
		}
	}
}

// onTheFeed returns an event as every consumer gets it.
func onTheFeed(t *testing.T, event events.Event) []byte {
	t.Helper()
	public, _, err := events.Marshal(event)
	sealed := envelope.Envelope{Record: eventlog.Record{Type: event.Type(), Actor: events.System, Data: must(public, err)(t)}}
	return must(json.Marshal(must(sealed.CloudEvent())(t)))(t)
}

func TestNoEventPutsASealedFieldOnTheFeed(t *testing.T) {
	contract := described(t)
	for i, definition := range events.Catalog() {
		event := filled(definition, 0)
		message := onTheFeed(t, event)
		if bytes.Contains(message, []byte(secret)) || strings.Contains(event.Story(), secret) {
			t.Errorf("%s shows its sealed part: %s, %q", event.Type(), message, event.Story())
		}
		var got, want []string
		for name := range gjson.GetBytes(message, "data").ForEach {
			got = append(got, name.String())
		}
		for _, field := range contract[i].Fields {
			want = append(want, field.Name)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s has the fields %v on the feed, but declares %v", event.Type(), got, want)
		}
	}
}

type label string

type leaky struct {
	events.InstanceRestored `json:"embedded"`

	Plain    string          `json:"plain"`
	Named    label           `json:"named"`
	List     []string        `json:"list"`
	Bytes    []byte          `json:"bytes"`
	Raw      json.RawMessage `json:"raw"`
	Map      map[string]bool `json:"map"`
	Anything any             `json:"anything"`
	Pointer  *string         `json:"pointer"`
	Nested   events.Profile  `json:"nested"`
	Unnamed  events.UserID
}

func TestFreeFormPublicFieldsAreRefused(t *testing.T) {
	_, err := eventspec.Describe([]events.Definition{{Zero: leaky{}}}, eventsFolder)
	for field := range reflect.TypeFor[leaky]().Fields() {
		if err == nil || !strings.Contains(err.Error(), "leaky."+field.Name+" ") {
			t.Errorf("%s was let through", field.Name)
		}
	}
}

var placeholder = regexp.MustCompile(`\{([^}]*)\}`)

func TestEveryPlaceholderNamesAFieldOfUsersOrAccounts(t *testing.T) {
	for _, definition := range events.Catalog() {
		known := []string{"actor"}
		for _, mention := range events.Mentions(filled(definition, 0)) {
			known = append(known, mention.Field)
		}
		// A story may depend on any of the fields.
		for blank := range 1 << reflect.TypeOf(definition.Zero).NumField() {
			event := filled(definition, blank)
			stories := event.Story()
			if reflexive, is := event.(events.Reflexive); is {
				stories += " / " + reflexive.OwnStory()
			}
			for _, match := range placeholder.FindAllStringSubmatch(stories, -1) {
				if !slices.Contains(known, match[1]) {
					t.Fatalf("%s: %s in %q is none of %v", event.Type(), match[0], stories, known)
				}
			}
		}
	}
}

func TestEveryEventFitsItsAsyncAPISchemaAndNoOther(t *testing.T) {
	var document any
	must(0, yaml.Unmarshal([]byte(must(eventspec.AsyncAPI(described(t)))(t)), &document))(t)
	compiler := jsonschema.NewCompiler()
	must(0, compiler.AddResource("asyncapi.json", document))(t)
	catalog := events.Catalog()
	for i, event := range described(t) {
		schema := must(compiler.Compile("asyncapi.json#/components/messages/" + event.Name() + "/payload"))(t)
		validate := func(e events.Event) error {
			return schema.Validate(must(jsonschema.UnmarshalJSON(bytes.NewReader(onTheFeed(t, e))))(t))
		}
		if err := errors.Join(validate(catalog[i].Zero), validate(filled(catalog[i], 0))); err != nil {
			t.Error(err)
		}
		if next := catalog[(i+1)%len(catalog)].Zero; validate(next) == nil {
			t.Errorf("%s passes as %s", next.Type(), event.Type)
		}
	}
}
