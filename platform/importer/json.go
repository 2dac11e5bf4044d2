package importer

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// object is a JSON object whose values are still unread.
type object map[string]json.RawMessage

func (o object) hasList(key string) bool   { return startsWith(o[key], '[') }
func (o object) hasString(key string) bool { return startsWith(o[key], '"') && len(o[key]) > len(`""`) }

func startsWith(raw json.RawMessage, b byte) bool { return len(raw) > 0 && raw[0] == b }

func (r *reading) readJSON(ctx context.Context, document string) error {
	var raw json.RawMessage
	decoder := json.NewDecoder(strings.NewReader(document))
	if err := decoder.Decode(&raw); err != nil {
		return invalidJSON(document, err)
	}
	if rest := document[decoder.InputOffset():]; strings.Contains(rest, "{") || hasURI(rest) {
		return fmt.Errorf("%w: a second export follows the first; import them one at a time", ErrUnknownFormat)
	}
	if startsWith(raw, '[') {
		return r.readJSONList(raw)
	}
	switch file := fields(raw); {
	case file["db"] != nil:
		return r.readAegis(ctx, file)
	case file.hasList("services"), file.hasString("servicesEncrypted"):
		return r.read2FAS(ctx, file)
	case file.hasString("encryptedData") && file["kdfParams"] != nil:
		return r.readEncryptedEnte(ctx, file)
	case file.hasList("items"), file["encrypted"] != nil:
		return r.readBitwarden(file)
	case file.hasList("data") && anyItemHas(file["data"], "otp_type", "uri"):
		return r.read2FAuth(file)
	case file.hasList("tokens") && anyItemHas(file["tokens"], "secret"):
		return r.readFreeOTP(file)
	case file.hasList("entries") && anyItemHas(file["entries"], "content"):
		return r.readProton(file)
	case file.hasString("salt") && file.hasString("content"):
		return cannotDecrypt(formatProton)
	case file.hasList("accounts") && anyItemHas(file["accounts"], "issuerName", "timeStep"):
		return r.readLastPass(file)
	case file.hasList("Authenticators"):
		return r.readStratum(file)
	}
	return ErrUnknownFormat
}

func (r *reading) readJSONList(list json.RawMessage) error {
	switch {
	case anyItemHas(list, "kind", "timer"):
		return r.readRaivo(list)
	case anyItemHas(list, "secret") && anyItemHas(list, "label"):
		return r.readAndOTP(list)
	}
	return ErrUnknownFormat
}

// invalidJSON gives a line number and not the parser's message, which quotes the file.
func invalidJSON(document string, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + strings.Count(document[:min(max(int(syntax.Offset)-1, 0), len(document))], "\n")
		return fmt.Errorf("%w: the JSON is invalid on line %d", ErrUnknownFormat, line)
	}
	return fmt.Errorf("%w: the JSON is cut short", ErrUnknownFormat)
}
