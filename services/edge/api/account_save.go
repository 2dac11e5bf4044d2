package api

import (
	"net/http"
	"regexp"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/vault"
)

// accountSecretPattern is stricter than the service, which lets people type a
// secret with the spaces and dashes that issuers print.
var accountSecretPattern = regexp.MustCompile(`^[A-Za-z2-7]+=*$`)

func readAccountFields(in *input) vault.Fields {
	fields := vault.Fields{
		Type: in.text("otp_type"), Service: in.text("service"), Name: in.text("account"),
		Secret: in.text("secret"), Algorithm: in.text("algorithm"), Icon: in.text("icon"),
		Digits: in.integer("digits"), Period: in.integer("period"), Counter: in.integer("counter"),
	}
	if in.has("secret") && !accountSecretPattern.MatchString(fields.Secret) {
		in.problems.Add("secret", "The secret must be base32: the letters A to Z and the digits 2 to 7, without spaces.")
	}
	return fields
}

func readAccountForm(in *input) vault.Form {
	form := vault.Form{Group: (*events.GroupID)(in.integer("group_id"))}
	// A form may send an empty uri beside its fields.
	if !in.blank("uri") || in.has("uri") && !in.has("otp_type") {
		in.require("uri")
		form.URI, form.CustomOTP = in.text("uri"), in.text("custom_otp")
	} else {
		form.Fields = readAccountFields(in)
	}
	return form
}

// withAccountProblems answers the input's problems together with the service's.
func withAccountProblems(in *input, checked error) error {
	if in.problems.Of("uri") == "" {
		_ = in.problems.Merge(checked) // any other refusal comes after bad input
	}
	return in.err()
}

func (a accountsAPI) create(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	form := readAccountForm(in)
	if in.err() != nil {
		return withAccountProblems(in, a.vault.CheckCreate(r.Context(), r.Caller, form))
	}
	account, err := a.vault.Create(r.Context(), r.Caller, form, readAccountReveal(in, true))
	if err != nil {
		return err
	}
	return respond(w, http.StatusCreated, viewAccount(account))
}

func (a accountsAPI) update(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	in.require("secret")
	in.require("digits")
	for _, name := range []string{"service", "icon"} {
		if !in.has(name) {
			in.problems.Add(name, "The "+name+" field must be sent, even if it is null.")
		}
	}
	update := vault.UpdateAccount{
		Account: accountOf(r), Fields: readAccountFields(in),
		Group: events.GroupID(valueOr(in.integer("group_id"), 0)), Reveal: readAccountReveal(in, true),
	}
	if in.err() != nil {
		return withAccountProblems(in, a.vault.CheckUpdate(r.Context(), r.Caller, update))
	}
	account, err := a.vault.Update(r.Context(), r.Caller, update)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewAccount(account))
}

func (a accountsAPI) preview(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	in.require("uri")
	uri, customOTP := in.text("uri"), in.text("custom_otp")
	if err := in.err(); err != nil {
		return err
	}
	draft, err := a.vault.Preview(r.Context(), r.Caller, uri, customOTP)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewAccountFields(draft.OTP, draft.Icon))
}
