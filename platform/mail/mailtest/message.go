package mailtest

import (
	"bytes"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net/mail"
	"net/textproto"
	"regexp"
	"strings"
)

// Message is a received email, decoded, with Unix line ends in its bodies.
type Message struct {
	// To is the recipient's address: the envelope's, if it came by SMTP.
	To       string
	ToName   string
	From     string
	FromName string
	Subject  string
	// ID is the Message-ID header.
	ID     string
	Text   string
	HTML   string
	Header mail.Header
	Raw    []byte
}

var link = regexp.MustCompile(`https?://[^\s<>"]+`)

// Links returns the URLs in the text part.
func (m Message) Links() []string { return link.FindAllString(m.Text, -1) }

// Parse decodes a whole message, such as the log mailer writes.
func Parse(raw []byte) (Message, error) {
	parsed, err := mail.ReadMessage(bytes.NewReader(raw))
	if err != nil {
		return Message{}, err
	}
	from, fromErr := mail.ParseAddress(parsed.Header.Get("From"))
	to, toErr := mail.ParseAddress(parsed.Header.Get("To"))
	subject, subjectErr := new(mime.WordDecoder).DecodeHeader(parsed.Header.Get("Subject"))
	if err := errors.Join(fromErr, toErr, subjectErr); err != nil {
		return Message{}, err
	}
	message := Message{
		To: to.Address, ToName: to.Name, From: from.Address, FromName: from.Name,
		Subject: subject, ID: parsed.Header.Get("Message-ID"), Header: parsed.Header, Raw: raw,
	}
	err = message.readPart(textproto.MIMEHeader(parsed.Header), parsed.Body)
	return message, err
}

func (m *Message) readPart(header textproto.MIMEHeader, body io.Reader) error {
	kind, parameters, err := mime.ParseMediaType(header.Get("Content-Type"))
	if err != nil {
		return err
	}
	if strings.HasPrefix(kind, "multipart/") {
		return m.readParts(multipart.NewReader(body, parameters["boundary"]))
	}
	if header.Get("Content-Transfer-Encoding") == "quoted-printable" {
		body = quotedprintable.NewReader(body)
	}
	content, err := io.ReadAll(body)
	if text := strings.ReplaceAll(string(content), "\r\n", "\n"); kind == "text/html" {
		m.HTML = text
	} else {
		m.Text = text
	}
	return err
}

func (m *Message) readParts(parts *multipart.Reader) error {
	for {
		part, err := parts.NextRawPart()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := m.readPart(part.Header, part); err != nil {
			return err
		}
	}
}
