package logos

// Wish describes an account that has no icon.
type Wish struct {
	Service string
	// ImageLink is the image parameter of its otpauth URI, if any.
	ImageLink string
}
