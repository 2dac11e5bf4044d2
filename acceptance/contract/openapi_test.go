package contract_test

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/tidwall/gjson"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/services/edge/route"
)

// description is the operations of /openapi.yaml, by method and path.
type description map[string]*openapi3.Operation

func operationKey(method, path string) string {
	return method + " " + placeholder.ReplaceAllString(path, "{}")
}

func loadDescription(t *testing.T, visitor *apiclient.Client) description {
	t.Helper()
	document, err := openapi3.NewLoader().LoadFromData(visitor.Get("/openapi.yaml").Want(200).Body)
	if err == nil {
		err = document.Validate(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	described := description{}
	for path, item := range document.Paths.Map() {
		for method, operation := range item.Operations() {
			described[operationKey(method, path)] = operation
		}
	}
	return described
}

// check holds a reply to its description, which every API route must have.
func (d description) check(t *testing.T, r *route.Route, reply apiclient.Reply) {
	t.Helper()
	operation, described := d[operationKey(r.Method, r.Path)]
	if described {
		if err := conforms(operation, reply); err != nil {
			t.Errorf("%s answers %d, and not as /openapi.yaml says: %v", r.Name, reply.Status, err)
		}
	} else if r.InAPI() {
		t.Errorf("/openapi.yaml lacks %s %s", r.Method, r.Path)
	}
}

func conforms(operation *openapi3.Operation, reply apiclient.Reply) error {
	response := operation.Responses.Status(reply.Status)
	if reply.Status >= http.StatusBadRequest {
		response = operation.Responses.Default()
	}
	if response == nil {
		return errors.New("the status is not listed")
	}
	contentType := reply.Header.Get("Content-Type")
	content := response.Value.Content.Get(contentType)
	switch {
	case len(response.Value.Content) == 0 && len(reply.Body) == 0:
		return nil
	case content == nil:
		return fmt.Errorf("the type %q is not listed", contentType)
	case contentType != "application/json":
		return nil
	}
	body := reply.At("@this")
	return cmp.Or(content.Schema.Value.VisitJSON(body.Value(), openapi3.VisitAsResponse()), undescribedField(content.Schema.Value, body))
}

// undescribedField finds what the schemas would tolerate: they are open, since
// later versions may add fields.
func undescribedField(schema *openapi3.Schema, value gjson.Result) error {
	if schema.AdditionalProperties.Has != nil || schema.AdditionalProperties.Schema != nil {
		return nil
	}
	if value.IsArray() && schema.Items != nil {
		for _, item := range value.Array() {
			if err := undescribedField(schema.Items.Value, item); err != nil {
				return err
			}
		}
	}
	if !value.IsObject() {
		return nil
	}
	properties := propertiesOf(schema)
	for name, field := range value.Map() {
		if properties[name] == nil {
			return fmt.Errorf("the field %s is not described", name)
		}
		if err := undescribedField(properties[name].Value, field); err != nil {
			return fmt.Errorf("in %s: %w", name, err)
		}
	}
	return nil
}

func propertiesOf(schema *openapi3.Schema) openapi3.Schemas {
	all := openapi3.Schemas{}
	maps.Copy(all, schema.Properties)
	for _, part := range slices.Concat(schema.AllOf, schema.OneOf) {
		maps.Copy(all, propertiesOf(part.Value))
	}
	return all
}

func TestOpenAPIDescribesOnlyRoutesThatExist(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	described := loadDescription(t, server.Client)
	for _, r := range server.Router.Routes() {
		delete(described, operationKey(r.Method, r.Path))
	}
	for key := range described {
		t.Errorf("there is no route %s", key)
	}
}

// The matrix sees each route's usual reply. These are the others.
func TestUnusualRepliesAreDescribedToo(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	described, c := loadDescription(t, s.Client), s.newCast(t, "")
	c.names["hotp"] = c.people[owner].Post("/api/v1/twofaccounts", fields{"otp_type": "hotp", "account": "counted"}).Want(201).At("id").String()
	for _, step := range []struct {
		by                 role
		method, path, body string
		status             int
	}{
		{owner, "GET", "/twofaccounts/{hotp}/otp", "", 200},
		{owner, "GET", "/twofaccounts/{hotp}/otp-logs", "", 200},
		{owner, "GET", "/twofaccounts/export?otpauth=1&ids={account}", "", 200},
		{owner, "GET", "/twofaccounts/export?ids={hotp}", "", 200},
		{owner, "POST", "/twofaccounts", `{"otp_type":"steamtotp","account":"gamer"}`, 201},
		{owner, "POST", "/twofaccounts", `{}`, 422},
		{owner, "POST", "/twofaccounts/otp", `{"uri":` + uri + `,"digits":6}`, 400},
		{owner, "POST", "/twofaccounts/{account}/shares", `{"user_id":{recipient}}`, 200},
		{owner, "POST", "/twofaccounts/{account}/shares/all", `{"expires_at":"2200-01-01T00:00:00Z"}`, 201},
		{owner, "POST", "/twofaccounts/{account}/shares", `{"user_id":{recipient}}`, 409},
		{owner, "GET", "/twofaccounts?withOtp=1", "", 200},
		{admin, "DELETE", "/settings/{setting}", "", 400},
		{admin, "DELETE", "/users/{recipient}", "", 204},
		{owner, "GET", "/twofaccounts/{account}/otp-logs", "", 200},
		{admin, "GET", "/history/state?at=0", "", 200},
		{admin, "GET", "/history/timeline?limit=1000", "", 200},
	} {
		c.names["setting"] = "enableSso"
		reply := c.people[step.by].Send(step.method, route.APIPrefix+c.fill(t, step.path), "application/json", []byte(c.fill(t, step.body))).Want(step.status)
		path, _, _ := strings.Cut(step.path, "?")
		described.check(t, &route.Route{Name: step.path, Method: step.method, Path: route.APIPrefix + path}, reply)
	}
}

func TestTheCheckOfRepliesCanFail(t *testing.T) {
	t.Parallel()
	count := loadDescription(t, twofoldtest.Start(t).Client)["GET /api/v1/twofaccounts/count"]
	for body, conforming := range map[string]bool{
		`{"owned":1,"shared":0,"total":1}`:          true,
		`{"owned":1,"shared":0}`:                    false,
		`{"owned":"1","shared":0,"total":1}`:        false,
		`{"owned":1,"shared":0,"total":1,"lent":0}`: false,
	} {
		reply := apiclient.Reply{Status: http.StatusOK, Header: http.Header{"Content-Type": {"application/json"}}, Body: []byte(body)}
		if err := conforms(count, reply); (err == nil) != conforming {
			t.Errorf("%s gives %v", body, err)
		}
	}
}
