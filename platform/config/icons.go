package config

// Icons says where icons come from.
type Icons struct{}

func readIcons(*reader) Icons { return Icons{} }
