package notices

import "strings"

// Problem is why mail fails, and what to do about it.
type Problem struct{ Cause, Remedy string }

// remedies go by a phrase of the cause. The first that matches counts.
var remedies = []struct{ phrase, remedy string }{
	{"not configured", "Set MAIL_HOST and MAIL_FROM_ADDRESS, with MAIL_USERNAME and MAIL_PASSWORD if the mail server needs them, and restart."},
	{"certificate", "Set MAIL_HOST to the name on the certificate, or add its authority to this machine's. MAIL_VERIFY_SSL_PEER=false accepts any certificate."},
	{"does not begin with TLS", "Set MAIL_ENCRYPTION=tls, or set MAIL_PORT to the port for implicit TLS, usually 465."},
	{"STARTTLS", "Check MAIL_PORT. For a mail server without TLS, on a network that you trust, set MAIL_ENCRYPTION=none."},
	{"resolved", "Check the spelling of MAIL_HOST, and this machine's DNS."},
	{"cannot be reached", "Check MAIL_HOST and MAIL_PORT, and that the mail server is running."},
	{"in time", "Check that no firewall blocks MAIL_PORT. If the port expects TLS from the first byte, set MAIL_ENCRYPTION=ssl."},
	{"signing in", "Check MAIL_USERNAME and MAIL_PASSWORD."},
	{"SMTP 530", "The mail server wants TLS or a sign-in first. Check MAIL_ENCRYPTION, MAIL_USERNAME and MAIL_PASSWORD."},
	{"refused the sender", "Set MAIL_FROM_ADDRESS to an address that the mail server lets MAIL_USERNAME send from."},
	{"recipient", "Check that the user's address exists and has room, and that the mail server relays to it. Users change their own address."},
	{"sendmail", "Check MAIL_SENDMAIL_PATH, and the log of this machine's mail system."},
}

func explain(cause string) Problem {
	for _, known := range remedies {
		if strings.Contains(cause, known.phrase) {
			return Problem{cause, known.remedy}
		}
	}
	return Problem{cause, "Send a test email to read the mail server's own words, or look in its log."}
}
