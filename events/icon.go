package events

// IconFile is the private part of an icon. The picture itself is not in the log.
type IconFile struct {
	// Name is 40 random letters and digits, a dot and an extension. Whoever
	// knows it can fetch the picture.
	Name string `json:"name"`
	// Hash is the picture's SHA-256.
	Hash []byte `json:"hash"`
	// Key seals the picture in the object store.
	Key []byte `json:"key"`
}

// IconStored is the start of an icon. Its picture is stored straight afterwards.
type IconStored struct {
	Icon     IconID `json:"icon"`
	Uploader UserID `json:"uploader"`
	// Size is the picture's length in bytes.
	Size int `json:"size"`
	Sealed[IconFile]
}

var _ = define[IconStored](Creation, "An icon was uploaded, imported or looked up.")

func (IconStored) Type() Type         { return "twofold.icon.stored" }
func (e IconStored) Subject() Subject { return e.Icon.Subject() }
func (IconStored) Story() string      { return "{actor} stored an icon" }

// IconDeleted ends an icon. An icon also ends, without this event, when the
// last account that uses it lets go of it, and when its uploader is deleted
// while no account uses it.
type IconDeleted struct {
	Icon IconID `json:"icon"`
}

var _ = define[IconDeleted](Erasure, "An icon was deleted on request, or because no account had taken it up.")

func (IconDeleted) Type() Type         { return "twofold.icon.deleted" }
func (e IconDeleted) Subject() Subject { return e.Icon.Subject() }
func (IconDeleted) Story() string      { return "{actor} deleted an icon" }
