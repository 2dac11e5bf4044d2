package sso

import (
	"encoding/json"
	"errors"
	"reflect"
	"testing"
)

func TestClaimsAsProvidersSendThem(t *testing.T) {
	for _, c := range []struct {
		userinfo, token string
		want            Identity
	}{
		{`{"sub":9007199254740993,"groups":"ops"}`, `{}`, Identity{Subject: "9007199254740993", Groups: []string{"ops"}, HasGroups: true}},
		{`{"sub":null,"groups":null,"name":null}`, `{}`, Identity{}},
		{`{"groups":[{"id":1}]}`, `{}`, Identity{HasGroups: true}},
		{`{"nickname":"a"}`, `{"name":"A","preferred_username":"b","groups":["ops"]}`, Identity{Name: "A", Nickname: "a", Groups: []string{"ops"}, HasGroups: true}},
		{`{"email":"a","email_verified":"true"}`, `{}`, Identity{Email: "a", EmailVerified: true}},
		{`{"email":"a","email_verified":"false"}`, `{"email":"a","email_verified":true}`, Identity{Email: "a"}},
		{`{"email":"a"}`, `{}`, Identity{Email: "a"}},
		{`{"email":"a"}`, `{"email":"a","email_verified":true}`, Identity{Email: "a", EmailVerified: true}},
		{`{"email":"a"}`, `{"email":"b","email_verified":true}`, Identity{Email: "a"}},
		{`{"email_verified":true}`, `{"email":"b"}`, Identity{Email: "b"}},
	} {
		var userinfo, token claims
		err := errors.Join(json.Unmarshal([]byte(c.userinfo), &userinfo), json.Unmarshal([]byte(c.token), &token))
		c.want.Provider = OpenID
		if got := userinfo.over(token).identity(); err != nil || !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s over %s: got %+v, %v", c.userinfo, c.token, got, err)
		}
	}
}
