package browser_test

import (
	"encoding/base64"
	"fmt"
	"net/http"
	"path/filepath"
	"strconv"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/twofold/twofold/e2e/browser"
	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/platform/qr"
)

// hotpSecret is RFC 4226's, whose codes begin 755224, 287082, 359152.
const hotpSecret = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"

const showsACode = `/^\d{3} \d{3}$/.test(document.querySelector(".digits")?.textContent)`

func accountLink(kind, label string) string {
	return "otpauth://" + kind + "/" + label + "?counter=0&secret=" + hotpSecret
}

func keepLink(owner *apiclient.Person, link string) (path string) {
	owner.T.Helper()
	return "/api/v1/twofaccounts/" + owner.Post("/api/v1/twofaccounts", apiclient.Fields{"uri": link}).Want(http.StatusCreated).At("id").String()
}

func allowClipboard(tab *browser.Tab) {
	tab.T.Helper()
	browser.Call(tab, cdpbrowser.SetPermission, cdpbrowser.SetPermissionParams{
		Permission: &cdpbrowser.PermissionDescriptor{Name: "clipboard-read"}, Setting: "granted",
		BrowserContextID: chromedp.FromContext(tab.Context).BrowserContextID,
	})
}

func wantClipboard(tab *browser.Tab, want string) {
	tab.T.Helper()
	if got := browser.Eval[string](tab, "navigator.clipboard.readText()"); got != want {
		tab.T.Errorf("the clipboard holds %q, want %q", got, want)
	}
}

// withQRCode runs a script that has a canvas, on which a link's QR code is drawn.
func withQRCode(tab *browser.Tab, link, script string) {
	tab.T.Helper()
	svg, err := qr.SVG(link)
	if err != nil {
		tab.T.Fatal(err)
	}
	browser.Eval[chromedp.Void](tab, fmt.Sprintf(`(async () => {
		const image = Object.assign(new Image(), { src: %s });
		await image.decode();
		const canvas = Object.assign(document.createElement("canvas"), { width: 400, height: 400 });
		const draw = () => canvas.getContext("2d").drawImage(image, 0, 0, 400, 400);
		draw();
		%s
	})()`, strconv.Quote("data:image/svg+xml;base64,"+base64.StdEncoding.EncodeToString(svg)), script))
}

// pressSlash sends one key event, as a keyboard does. Tab.Press sends the character
// apart, which a page cannot then hold back.
func pressSlash(tab *browser.Tab) {
	tab.T.Helper()
	browser.Call(tab, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "keyDown", Key: "/", Text: "/"})
}

func chooseSample(tab *browser.Tab, selector, name string) {
	tab.T.Helper()
	browser.Run(tab, chromedp.SetUploadFiles(selector, []string{filepath.Join(harness.Root(), "platform", "importer", "testdata", name)}))
}

// membership is a member at work, and the colleague with whom they share.
type membership struct {
	*browser.Tab
	ada, bo *apiclient.Person
}

func TestAMembersWholeWay(t *testing.T) {
	browser.Journey(t, func(t *testing.T, server *harness.Instance) {
		server.Serve()
		m := membership{browser.Open(t, server), server.Register("Ada"), server.Register("Bo")}
		m.ada.Set("enableSharing", true)
		m.ada.Set("enableAllUsersSharingScope", true)
		allowClipboard(m.Tab)
		m.Go("/")
		m.SignIn(m.bo.Email, m.bo.Password)
		m.addAccounts()
		m.importAccounts()
		m.arrangeAccounts()
		m.lookAfterAnAccount()
		m.copyASharedCode()
	})
}

func (m membership) addAccounts() {
	m.Inspect("codes-empty")
	m.Follow("Add an account")
	m.Inspect("add")
	m.Fill("Service", "GitHub")
	m.Fill("Account", "bo@example.org")
	m.Fill("Setup key", "gezd gnbv gy3t qojq")
	m.Follow("Add account")
	m.Await(showsACode)

	m.Follow("Add")
	withQRCode(m.Tab, accountLink("totp", "Fastmail:bo%40example.org"), `const clipboardData = new DataTransfer();
		clipboardData.items.add(new File([await new Promise((done) => canvas.toBlob(done))], "shot.png", { type: "image/png" }));
		setTimeout(() => document.dispatchEvent(new ClipboardEvent("paste", { clipboardData })));`)
	m.Sees("Added Fastmail")

	m.Follow("Add")
	withQRCode(m.Tab, accountLink("totp", "%3Cb%3ERegistrar:domains"), `setInterval(draw, 100);
		navigator.mediaDevices.getUserMedia = async () => canvas.captureStream();`)
	m.Click("Use the camera")
	m.Sees("Added <b>Registrar")
}

func (m membership) importAccounts() {
	m.Follow("Add")
	m.Follow("Import from another app")
	m.Inspect("import")
	chooseSample(m.Tab, "#file", "aegis-encrypted.json")
	m.Follow("Preview")
	m.Inspect("import-password")
	m.Fill("The file's password", "pässword ")
	m.Follow("Open the file")
	m.Sees("3 new accounts", "1 broken entry")
	m.Click("Example (bo)")
	m.Sees("2 selected")
	m.Inspect("import-preview")
	m.Follow("Import")
	m.Sees("Imported 2 accounts")
}

func (m membership) arrangeAccounts() {
	m.Follow("Manage")
	m.Follow("Groups")
	m.Fill("Name of a new group", "Personal")
	m.Follow("Create group")
	m.Inspect("groups")
	m.Follow("Rename Personal")
	m.Inspect("group-rename")
	m.Go("/accounts/manage")
	m.Click("Move up Fastmail (bo@example.org)")
	m.Sees("The order is saved")
	m.bo.Get("/api/v1/twofaccounts").Has("0.service", `"Fastmail"`)
	m.Fill("Search accounts", "bo@")
	m.Click("Select all")
	m.Fill("Search accounts", "")
	m.Sees("2 selected")
	m.Inspect("manage-accounts")
	m.Choose("Group to move to", "Personal")
	m.Follow("Move")
	m.Sees("Moved 2 accounts to Personal")
	m.Click("Select all")
	m.Follow("Export")
	m.Inspect("export")
	m.Follow("Back")
}

func (m membership) lookAfterAnAccount() {
	m.Follow("Edit GitHub (bo@example.org)")
	m.At("/account/1/edit")
	m.Inspect("edit")
	m.Fill("Account", "release-bot")
	m.Follow("Save changes")
	m.Follow("QR code")
	m.Follow("Show the QR code")
	m.Await(`document.querySelector(".qr").naturalWidth`)
	m.Inspect("qrcode")
	m.Follow("Sharing")
	m.Fill("Name or email", "Ada")
	m.Choose("How long", "For 1 week")
	m.Follow("Share")
	m.Inspect("sharing")
	m.Follow("Transfer")
	m.Inspect("transfer")
	m.ada.Get("/api/v1/twofaccounts/1/otp").Want(http.StatusOK)
	m.Go("/account/1/log")
	m.Sees(m.ada.Email)
	m.Inspect("code-log")
}

func (m membership) copyASharedCode() {
	m.ada.Post(keepLink(m.ada, accountLink("hotp", "Bank:treasury"))+"/shares", apiclient.Fields{"user_id": m.bo.ID}).Want(http.StatusCreated)
	m.Follow("Codes")
	m.Sees("Shared by Ada")
	m.Click("css:#account-1 .face")
	m.Await(showsACode)
	m.Inspect("codes")
	m.Click("Personal 2")
	m.Lacks("Bank")

	pressSlash(m.Tab)
	m.Press("treas")
	m.Lacks("GitHub")
	m.Press(kb.Enter)
	m.Sees("755 224")
	m.Press(kb.Enter)
	m.Sees("Copied the code for Bank")
	wantClipboard(m.Tab, "755224")
	m.Press(kb.Escape)
	m.Lacks("755 224")
	m.Press(kb.ArrowUp + kb.ArrowDown + kb.Enter)
	m.Sees("287 082")

	m.Follow("Sign out")
	browser.Eval[chromedp.Void](m.Tab, "window.signedOut = true; history.back()")
	m.Await(`!window.signedOut && location.pathname.endsWith("/login")`)
	m.Lacks("287 082")
}
