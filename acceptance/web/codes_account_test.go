package web_test

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"testing"
	"time"

	"golang.org/x/net/html"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func importSample(t *testing.T, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("..", "..", "platform", "importer", "testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func uploadTo(browser *apiclient.Client, path, field string, content []byte, others url.Values) shownPage {
	browser.T.Helper()
	return arrive(browser, path, browser.Upload(path, field, content, others))
}

func TestAddingAnAccount(t *testing.T) {
	t.Parallel()
	ada := twofoldtest.Start(t).Register("Ada")
	add := openPage(ada.Client, "/accounts").follow("Add an account")
	add.send("Add account", "Service", "Mail", "Digits", "six").blames("Setup key", "Type the key").blames("Digits", "whole number").blames("Account", "account").
		send("Add account", "Account", "ops", "Digits", "8", "Setup key", "not base32: 1890").blames("Setup key", "secret").holds("Service", "Mail").hides("1890").
		send("Add account", "Setup key", "gezd gnbv gy3t qojq").shows("Added Mail (ops).").lists("Mail")
	ada.Get("/api/v1/twofaccounts/1").Has("secret", `"GEZDGNBVGY3TQOJQ"`).Has("digits", "8")

	add.send("Add").blames("Or paste its link", "Paste a link").
		send("Add", "Or paste its link", "https://example.org/?secret="+rfcSecret).blames("Or paste its link", "not a usable").hides(rfcSecret).
		send("Add", "Or paste its link", " otpauth://totp/Bank:ops?secret="+rfcSecret+"\n").lists("Mail", "Bank")
	add.send("Add", "Or paste its link", "otpauth://totp/Bank:ops?secret="+rfcSecret).blames("Or paste its link", "You have Bank (ops) already.")
	uploadTo(ada.Client, "/account/create/scan", "qrcode", []byte("no picture"), nil).blames("Choose a picture", "PNG")
	uploadTo(ada.Client, "/account/create/scan", "qrcode", importSample(t, "google.png"), nil).shows("Read as Google", "Nothing is saved yet")
	ada.Get("/api/v1/twofaccounts/count").Has("total", "2")
}

func TestEditingAnAccount(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada := server.Register("Ada")
	bank := keepAccount(ada, "hotp", "Bank")
	edit := openPage(ada.Client, bank+"/edit").holds("Counter", "0").hides(rfcSecret)
	postForm(ada.Client, bank+"/code", nil).shows("755 224")
	edit.send("Save changes", "Service", "a:b").blames("Service", "colon").send("Save changes", "Service", "Savings").shows("Your changes are saved")
	postForm(ada.Client, bank+"/code", nil).shows("Savings", "287 082")
	openPage(ada.Client, bank+"/edit").send("Save changes", "Counter", "9")
	postForm(ada.Client, bank+"/code", nil).shows("520 489")

	// An icon outlasts the refusal of another field.
	icon := []byte(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle r="1"/></svg>`)
	uploadTo(ada.Client, bank+"/edit", "icon", []byte("no picture"), url.Values{"account": {"ops"}, "otp_type": {"hotp"}}).blames("Icon", "cannot be an icon")
	saved := uploadTo(ada.Client, bank+"/edit", "icon", icon, url.Values{"otp_type": {"hotp"}}).blames("Account", "account").send("Save changes", "Account", "ops")
	openPage(ada.Client, "/accounts").Says("/storage/icons/")
	ada.Prefer("showAccountsIcons", false)
	openPage(ada.Client, "/accounts").hides("/storage/icons/", `class="mark"`)
	saved.send("Save changes", "Find the service's logo", switchedOn).blames("Icon", "No logo was found")
	saved.send("Save changes", "Remove the icon", switchedOn).hides("/storage/icons/")

	offer := saved.follow("QR code").hides("data:image", rfcSecret)
	if revealed := twofoldtest.EventsOf[events.SecretRevealed](server); len(revealed) != 0 {
		t.Errorf("editing revealed %v", revealed)
	}
	offer.send("Show the QR code").Says("data:image/svg")
	offer.send("Show the setup key").shows(rfcSecret)
	if len(twofoldtest.EventsOf[events.QRCodeRevealed](server)) != 1 || len(twofoldtest.EventsOf[events.SecretRevealed](server)) != 1 {
		t.Error("the QR code and the key must each be recorded once")
	}
}

func TestSharingAndTransfer(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	mail := keepAccount(ada, "totp", "Mail")
	openPage(ada.Client, "/accounts/manage").follow("Share Mail (ops)").shows("Sharing is switched off").
		follow("Open the sharing settings").send("Save changes", "Allow sharing", switchedOn)
	ada.Set("enableAllUsersSharingScope", true)
	ada.Prefer("timezone", "Asia/Tokyo")
	ada.Prefer("kickUserAfter", 0)
	bo.Prefer("kickUserAfter", 0)

	sharing := openPage(ada.Client, mail+"/sharing").send("Share", "Name or email", "B").blames("Name or email", "in full").
		send("Share", "Name or email", "bo", "How long", "date", "Until", "2001-01-01T10:00").blames("Until", "in the future").holds("Name or email", "bo").
		send("Share", "Until", "2999-01-01T10:00").shows("Bo can now get", "1 Jan 2999, 10:00:00 JST").
		send("Share", "Name or email", bo.Email, "How long", "1h")
	openPage(bo.Client, "/accounts").lists("Mail").shows("Shared by Ada")
	openPage(bo.Client, mail+"/edit").shows("Only its owner can edit")
	for _, page := range []string{"/sharing", "/log", "/qrcode", "/transfer"} {
		openPage(bo.Client, mail+page).is(http.StatusForbidden, mail+page)
	}
	postForm(bo.Client, mail+"/code", nil).is(http.StatusOK, mail+"/code")
	sharing.follow("Who used it").shows(bo.Email)
	server.Clock.Advance(time.Hour)
	openPage(bo.Client, "/accounts").lists()

	sharing = sharing.send("Share", "Name or email", "Bo").send("Stop sharing with Bo").shows("Only you can get").send("Share with everyone")
	openPage(bo.Client, "/accounts").lists()
	sharing = sharing.shows("people who join later").send("Share with everyone")
	openPage(bo.Client, "/accounts").lists("Mail")
	sharing.send("Stop sharing").follow("Transfer").
		send("Transfer account", "Name or email", "Bo", "Your password", "not the one").blames("Your password", "not your current").hides("not the one").
		send("Transfer account", "Your password", ada.Password).shows("Bo now owns Mail (ops).").lists()
	openPage(bo.Client, mail+"/edit").holds("Service", "Mail")
}

func TestImportingWithAPreview(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	keepAccount(ada, "totp", "Mail")
	ada.Prefer("kickUserAfter", 0)
	var links string
	for _, label := range []string{"Mail:ops", "Bank:ops", "Shop:ops"} {
		links += "otpauth://totp/" + label + "?secret=" + rfcSecret + "\n"
	}
	preview := openPage(ada.Client, "/accounts/import").send("Preview").blames("File", "Choose a file").
		send("Preview", "Or paste its text", "plain words").blames("Or paste its text", "no supported format").hides("plain words").
		send("Preview", "Or paste its text", links+"otpauth://totp/Torn:ops?secret=1").
		shows("2 new accounts", "1 duplicate", "1 broken entry", "Torn (ops)").hides(rfcSecret)
	parcel := attribute(preview.find("parcel", func(node *html.Node) bool { return attribute(node, "name") == "parcel" }), "value")
	picked := url.Values{"parcel": {parcel}, "entries": {"2"}}
	postForm(bo.Client, "/accounts/import/save", picked).shows("Choose the file again")
	postForm(ada.Client, "/accounts/import/save", url.Values{"parcel": {parcel}}).shows("Tick at least one")
	postForm(ada.Client, "/accounts/import/save", picked).shows("Imported 1 account.").lists("Mail", "Shop")

	locked := uploadTo(bo.Client, "/accounts/import", "file", importSample(t, "aegis-encrypted.json"), nil).shows("The file is encrypted")
	locked.send("Open the file", "The file's password", "not the one").blames("The file's password", "password is wrong").
		send("Open the file", "The file's password", "pässword ").shows("Read as Aegis").send("Import").shows("Imported")
	uploadTo(bo.Client, "/accounts/import", "file", importSample(t, "2fauth.json"), nil).shows("Read as 2FAuth")

	server.Clock.Advance(61 * time.Minute)
	preview.send("Import").shows("left for too long")
}
