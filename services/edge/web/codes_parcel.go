package web

import (
	"bytes"
	"encoding/base64"
	"encoding/gob"
	"slices"
	"time"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/services/imports"
)

// parcelLife is how long a user may take over an import.
const parcelLife = time.Hour

var errStaleParcel = refusal.New(refusal.Rejected, "This import was left for too long. Choose the file again.")

// importParcel carries an import from one page to the next in a hidden field,
// sealed for one user. So the server keeps no secret that may never be saved.
type importParcel struct {
	Packed time.Time
	// Locked is a file that waits for its password.
	Locked []byte
	File   imports.File
	// Icons has each picture once, however many entries share it. IconOf gives
	// an entry's place in it.
	Icons  [][]byte
	IconOf map[int]int
}

func parcelOf(file imports.File) importParcel {
	parcel := importParcel{File: file, IconOf: map[int]int{}}
	parcel.File.Entries = slices.Clone(file.Entries)
	places := map[*byte]int{}
	for i, entry := range file.Entries {
		if len(entry.Icon) == 0 {
			continue
		}
		if _, packed := places[&entry.Icon[0]]; !packed {
			places[&entry.Icon[0]] = len(parcel.Icons)
			parcel.Icons = append(parcel.Icons, entry.Icon)
		}
		parcel.IconOf[i], parcel.File.Entries[i].Icon = places[&entry.Icon[0]], nil
	}
	return parcel
}

func (p *CodePages) sealParcel(v *visit, parcel importParcel) (string, error) {
	parcel.Packed = p.clock.Now()
	var plain bytes.Buffer
	if err := gob.NewEncoder(&plain).Encode(parcel); err != nil {
		return "", err
	}
	return base64.RawURLEncoding.EncodeToString(p.parcelKey.Seal(plain.Bytes(), []byte(digitsOf(v.me.ID)))), nil
}

func (p *CodePages) openParcel(v *visit, f form) (parcel importParcel, err error) {
	sealed, _ := base64.RawURLEncoding.DecodeString(f.Text("parcel")) // what does not decode does not open
	plain, err := p.parcelKey.Open(sealed, []byte(digitsOf(v.me.ID)))
	if err != nil || gob.NewDecoder(bytes.NewReader(plain)).Decode(&parcel) != nil || p.clock.Since(parcel.Packed) > parcelLife {
		return importParcel{}, errStaleParcel
	}
	for entry, icon := range parcel.IconOf {
		parcel.File.Entries[entry].Icon = parcel.Icons[icon]
	}
	return parcel, nil
}
