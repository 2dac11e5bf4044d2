package sso

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"

	"golang.org/x/oauth2"

	"github.com/twofold/twofold/platform/outbound"
)

const tokenEndpoint = "the token endpoint"

// exchange redeems a code. Providers want the client secret either in the form
// or in a header, and do not reliably say which. The library's own probing
// would send a refused code twice and report the wrong cause.
func exchange(ctx context.Context, client *outbound.Client, config oauth2.Config, code, verifier string) (*oauth2.Token, error) {
	ctx = context.WithValue(ctx, oauth2.HTTPClient, client.HTTP())
	try := func(style oauth2.AuthStyle) (*oauth2.Token, error) {
		config.Endpoint.AuthStyle = style
		token, err := config.Exchange(ctx, code, oauth2.VerifierOption(verifier))
		if err != nil {
			return nil, exchangeFailure(err)
		}
		return token, nil
	}
	token, inForm := try(oauth2.AuthStyleInParams)
	if !errors.Is(inForm, ErrMisconfigured) {
		return token, inForm
	}
	token, inHeader := try(oauth2.AuthStyleInHeader)
	if errors.Is(inHeader, ErrMisconfigured) {
		return nil, inForm
	}
	return token, inHeader
}

func exchangeFailure(err error) error {
	answer, ok := errors.AsType[*oauth2.RetrieveError](err)
	switch {
	case !ok:
		return requestFailure(tokenEndpoint, err)
	case answer.ErrorCode == "" || answer.Response.StatusCode >= http.StatusInternalServerError:
		return statusFailure(tokenEndpoint, answer.Response.StatusCode)
	}
	return oauthFailure(tokenEndpoint, answer.ErrorCode)
}

// resource is a JSON document at the provider.
type resource struct {
	name string
	url  string
	// token is nil for a public document.
	token *oauth2.Token
}

func fetch[T any](ctx context.Context, client *outbound.Client, from resource) (T, error) {
	var document T
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, from.url, http.NoBody)
	if err != nil {
		return document, misconfigured(from.name + " has a malformed URL")
	}
	request.Header.Set("Accept", "application/json")
	if from.token != nil {
		request.Header.Set("Authorization", "Bearer "+from.token.AccessToken)
	}
	response, err := client.Do(request)
	if err != nil {
		return document, requestFailure(from.name, err)
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		return document, statusFailure(from.name, response.StatusCode)
	}
	if err := json.NewDecoder(response.Body).Decode(&document); err != nil {
		return document, requestFailure(from.name, err)
	}
	return document, nil
}
