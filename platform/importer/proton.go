package importer

const formatProton = "Proton Authenticator"

type protonEntry struct {
	Content struct {
		URI  string
		Name loose
	}
}

func (r *reading) readProton(file object) error {
	r.Format = formatProton
	return addItems(r, file["entries"], func(e protonEntry) *Entry {
		// The name is the account's, except beside a Steam key, which has no other label.
		if _, ok := cutScheme(e.Content.URI, steamScheme); ok {
			return keyEntry(e.Content.URI, string(e.Content.Name), "")
		}
		return keyEntry(e.Content.URI, "", string(e.Content.Name))
	})
}
