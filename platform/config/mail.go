package config

// Mail says how mail is sent.
type Mail struct{}

func readMail(*reader) Mail { return Mail{} }
