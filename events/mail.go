package events

// MailFailure is the private part of a failure to send.
type MailFailure struct {
	// Cause names the step that failed. It never quotes the mail server, which
	// may repeat a link or label from the message.
	Cause string `json:"cause"`
}

// MailFailed tells of an email that the mail server did not take.
type MailFailed struct {
	// User is the recipient.
	User UserID `json:"user"`
	// Code is the SMTP reply code, if there was one.
	Code int `json:"code,omitempty"`
	// Final means that the email will not be tried again.
	Final bool `json:"final"`
	Sealed[MailFailure]
}

var _ = define[MailFailed](Activity, "An email could not be sent. Recorded at its first failure, and when it is given up.")

func (MailFailed) Type() Type         { return "twofold.mail.failed" }
func (e MailFailed) Subject() Subject { return e.User.Subject() }
func (e MailFailed) Story() string {
	if e.Final {
		return "An email to {user} could not be sent, and was given up"
	}
	return "An email to {user} could not be sent, and will be tried again"
}
