package apiclient

import (
	"fmt"
	"net/http"
	"strings"
)

// Person is a made-up user at a browser.
type Person struct {
	*Client
	ID                    int64
	Name, Email, Password string
}

// NewPerson makes someone up, with the email <name>@example.org. They are not
// registered yet.
func (c *Client) NewPerson(name string) *Person {
	return &Person{
		Client: New(c.T, c.Base), Name: name,
		Email: strings.ToLower(name) + "@example.org", Password: "the password of " + name,
	}
}

// Form is the person's registration form.
func (p *Person) Form() Fields {
	return Fields{"name": p.Name, "email": p.Email, "password": p.Password, "password_confirmation": p.Password}
}

// Register makes up a person and registers them, which signs them in.
func (c *Client) Register(name string) *Person {
	c.T.Helper()
	p := c.NewPerson(name)
	p.ID = p.Post("/user", p.Form()).Want(http.StatusCreated).At("id").Int()
	return p
}

// Create has an administrator create a person, who is not signed in yet.
func (c *Client) Create(name string, admin bool) *Person {
	c.T.Helper()
	p := c.NewPerson(name)
	form := p.Form()
	form["is_admin"] = admin
	p.ID = c.Post("/api/v1/users", form).Want(http.StatusCreated).At("info.id").Int()
	return p
}

// Login tries the person's email and password.
func (p *Person) Login() Reply {
	p.T.Helper()
	return p.Post("/user/login", Fields{"email": p.Email, "password": p.Password})
}

// Elsewhere returns the same person at another browser, not signed in.
func (p *Person) Elsewhere() *Person {
	other := *p
	other.Client = New(p.T, p.Base)
	return &other
}

// Path is the administrators' route for the person, followed by rest.
func (p *Person) Path(rest string) string { return fmt.Sprintf("/api/v1/users/%d%s", p.ID, rest) }

// NewToken issues a personal access token, and returns its secret.
func (c *Client) NewToken() string {
	c.T.Helper()
	return c.Post("/oauth/personal-access-tokens", Fields{"name": "script"}).Want(http.StatusOK).At("accessToken").String()
}

// Script returns a client that bears a new token.
func (c *Client) Script() *Client {
	c.T.Helper()
	return c.Bearer(c.NewToken())
}

// Set has an administrator store a setting.
func (c *Client) Set(name string, value any) {
	c.T.Helper()
	c.Put("/api/v1/settings/"+name, Fields{"value": value}).Want(http.StatusOK)
}

// Prefer stores one of the caller's preferences.
func (c *Client) Prefer(name string, value any) {
	c.T.Helper()
	c.Put("/api/v1/user/preferences/"+name, Fields{"value": value}).Want(http.StatusCreated)
}
