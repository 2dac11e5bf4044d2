package mail

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	netmail "net/mail"
	"strings"
	"unicode"

	gomail "github.com/wneessen/go-mail"
	"golang.org/x/net/idna"
)

// maxHeaderRunes keeps a header under SMTP's line limit however it is encoded.
const maxHeaderRunes = 200

var errBadAddress = errors.New("the email address is not valid")

// Address is a mailbox with an optional display name.
type Address struct {
	Name  string
	Email string
}

// Message is one email to one person. Names and the subject may hold anything:
// in the headers they stay one line of text, cut at 200 characters.
type Message struct {
	To      Address
	Subject string
	Text    string
	// HTML is the optional alternative to Text. The caller escapes what it holds.
	HTML string
	// ID is optional. Messages with the same ID and recipient get the same
	// Message-ID, by which mail programs drop a repeat. So it must be unique
	// beyond this installation: build it from something random.
	ID string
}

func (m *Mailer) compose(message Message) (*gomail.Msg, error) {
	from, err := m.options.From.parse()
	if err != nil {
		return nil, fmt.Errorf("the sender: %w", err)
	}
	to, err := message.To.parse()
	if err != nil {
		return nil, fmt.Errorf("the recipient: %w", err)
	}
	encoding := gomail.EncodingQP
	if m.options.Mailer == MailerLog {
		encoding = gomail.NoEncoding // Quoted-printable would break the links that people copy from it.
	}
	composed := gomail.NewMsg(gomail.WithNoDefaultUserAgent(), gomail.WithEncoding(encoding))
	composed.FromMailAddress(from)
	composed.ToMailAddress(to)
	composed.Subject(headerText(message.Subject))
	composed.SetDateWithValue(m.options.Now())
	composed.SetMessageIDWithValue(messageID(message, from.Address))
	composed.SetGenHeader("Auto-Submitted", "auto-generated")
	composed.SetBodyString(gomail.TypeTextPlain, message.Text)
	if message.HTML != "" {
		composed.AddAlternativeString(gomail.TypeTextHTML, message.HTML)
	}
	return composed, nil
}

func messageID(message Message, sender string) string {
	digest := sha256.Sum256([]byte(cmp.Or(message.ID, rand.Text()) + "\x00" + message.To.Email))
	return fmt.Sprintf("%x%s", digest[:16], sender[strings.LastIndexByte(sender, '@'):])
}

// parse accepts one bare address and spells its domain in ASCII, which every server takes.
func (a Address) parse() (*netmail.Address, error) {
	email := strings.TrimSpace(a.Email)
	parsed, err := netmail.ParseAddress("<" + email + ">")
	if err != nil || strings.ContainsAny(email, "<>") || strings.ContainsFunc(email, unicode.IsControl) {
		return nil, errBadAddress
	}
	at := strings.LastIndexByte(parsed.Address, '@') + 1
	if domain, err := idna.Lookup.ToASCII(parsed.Address[at:]); err == nil {
		parsed.Address = parsed.Address[:at] + domain
	}
	// net/mail does not escape a backslash in an encoded name, which then cannot be read.
	parsed.Name = strings.ReplaceAll(headerText(a.Name), `\`, "/")
	return parsed, nil
}

// headerText makes one line of text, in which nothing reads as an encoded word.
func headerText(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	line := []rune(strings.ReplaceAll(strings.Join(words, " "), "=?", "= ?"))
	if len(line) > maxHeaderRunes {
		line = append(line[:maxHeaderRunes-1], '…')
	}
	return string(line)
}
