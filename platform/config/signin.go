package config

// SignIn says how people prove who they are.
type SignIn struct{}

func readSignIn(*reader) SignIn { return SignIn{} }
