package config

import "strings"

// Icons says where icons come from, and how much room they get.
type Icons struct {
	// Packs is the folder of icon packs, or "" for the one in the data folder.
	Packs string
	// BlockImageLinks ignores the image parameter of otpauth URIs.
	BlockImageLinks bool
	// QuotaMiB is how much each user's icons may take up.
	QuotaMiB int

	// Where logos are looked up. An empty URL means the public collection's own.
	SelfhURL          string
	DashboardIconsURL string
	TFAIndexURL       string
	TFAImagesURL      string
}

func readIcons(r *reader) Icons {
	base := func(name string) string { return strings.TrimRight(r.webURL(name, ""), "/") }
	return Icons{
		Packs:             r.text("ICON_PACKS_DIR", ""),
		BlockImageLinks:   r.flag("BLOCK_OPTAUTH_IMAGELINK_FETCHING", true),
		QuotaMiB:          r.number("ICON_QUOTA_MIB", 128, 1, 1<<20),
		SelfhURL:          base("ICON_SELFH_URL"),
		DashboardIconsURL: base("ICON_DASHBOARDICONS_URL"),
		TFAIndexURL:       r.webURL("ICON_TFA_INDEX_URL", ""),
		TFAImagesURL:      base("ICON_TFA_IMAGES_URL"),
	}
}
