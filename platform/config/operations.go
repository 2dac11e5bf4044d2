package config

// Operations says what an operator can watch.
type Operations struct{}

func readOperations(*reader) Operations { return Operations{} }
