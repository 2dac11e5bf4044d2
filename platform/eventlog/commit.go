package eventlog

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"

	jsonv2 "github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/twofold/twofold/events"
)

// A commit is one line of JSON with no white space between tokens:
//
//	{"header":{…},"events":[…],"mac":"<64 hex digits>"}
//
// Its hash is the SHA-256 of all those bytes. Its MAC is the HMAC-SHA256 of the
// bytes before `,"mac":"`. The header holds no free text, so the first
// `,"events":` ends it.
const (
	beforeHeader = `{"header":`
	beforeEvents = `,"events":`
	beforeMAC    = `,"mac":"`
	afterMAC     = `"}`
	trailerSize  = len(beforeMAC) + 2*sha256.Size + len(afterMAC)

	// MaxRecordBytes is what a commit has room for beside its header and MAC,
	// counting each record with the comma that follows it.
	MaxRecordBytes = MaxCommitSize - 1024
)

// Record is one event in a commit.
type Record struct {
	Type   events.Type     `json:"type"`
	Actor  events.Actor    `json:"actor"`
	Data   json.RawMessage `json:"data"`
	Sealed *Box            `json:"sealed,omitempty"`
	Client *Box            `json:"client,omitempty"`
}

// Box is ciphertext, and the ID of the key that opens it.
type Box struct {
	Key        string `json:"key"`
	Ciphertext []byte `json:"ciphertext"`
}

// Commit is a parsed commit. Its events are read only when asked for.
type Commit struct {
	Header
	Hash  Hash
	Bytes []byte

	records []byte
}

// MACKey proves that a commit was written by a holder of the master key.
type MACKey []byte

// Encode makes a commit of a header and records, each already JSON.
func (key MACKey) Encode(header Header, records [][]byte) (Draft, error) {
	encodedHeader, err := json.Marshal(header)
	if err != nil {
		return Draft{}, err
	}
	var line bytes.Buffer
	line.WriteString(beforeHeader)
	line.Write(encodedHeader)
	line.WriteString(beforeEvents + "[")
	line.Write(bytes.Join(records, []byte(",")))
	line.WriteString("]")
	line.Write(key.trailer(line.Bytes()))
	return Draft{Position: header.Position, ID: header.ID, State: header.State, Bytes: line.Bytes()}, nil
}

// Drafted returns the commit that [MACKey.Encode] made of a header, without
// parsing that header back or checking the MAC.
func Drafted(header Header, draft Draft) Commit {
	_, records, _ := bytes.Cut(draft.Bytes[:len(draft.Bytes)-trailerSize], []byte(beforeEvents))
	return Commit{Header: header, Hash: sha256.Sum256(draft.Bytes), Bytes: draft.Bytes, records: records}
}

func (key MACKey) trailer(body []byte) []byte {
	mac := hmac.New(sha256.New, key)
	mac.Write(body)
	trailer := append(make([]byte, 0, trailerSize), beforeMAC...)
	return append(hex.AppendEncode(trailer, mac.Sum(nil)), afterMAC...)
}

// Open is [Parse] for a commit whose MAC must be right.
func (key MACKey) Open(stored Stored) (Commit, error) {
	end := len(stored.Bytes) - trailerSize
	if end < 0 || !hmac.Equal(stored.Bytes[end:], key.trailer(stored.Bytes[:end])) {
		return Commit{}, &DamageError{stored.Position, "was altered or forged: its MAC is wrong"}
	}
	return Parse(stored)
}

// Parse reads a commit's header and checks that it belongs at its position.
// It needs no key, and so cannot tell who wrote the commit.
func Parse(stored Stored) (Commit, error) {
	body := stored.Bytes[:max(0, len(stored.Bytes)-trailerSize)]
	body, hasHeader := bytes.CutPrefix(body, []byte(beforeHeader))
	header, records, hasEvents := bytes.Cut(body, []byte(beforeEvents))
	commit := Commit{Hash: sha256.Sum256(stored.Bytes), Bytes: stored.Bytes, records: records}
	err := jsonv2.Unmarshal(header, &commit.Header)
	switch {
	case commit.Format > Format:
		return Commit{}, &NewerError{stored.Position, fmt.Sprintf("has format %d", commit.Format)}
	case !hasHeader || !hasEvents || err != nil || commit.Format < 1:
		return Commit{}, &DamageError{stored.Position, "is not a well-formed commit"}
	case commit.Position != stored.Position:
		return Commit{}, &DamageError{stored.Position, fmt.Sprintf("is missing or out of order: commit %d stands in its place", commit.Position)}
	}
	return commit, nil
}

// asWritten spares the search for repeated names, which Twofold never writes.
var asWritten = jsontext.AllowDuplicateNames(true)

// Records returns the commit's events, still sealed.
func (c Commit) Records() ([]Record, error) {
	var records []Record
	if err := jsonv2.Unmarshal(c.records, &records, asWritten); err != nil {
		return nil, &DamageError{c.Position, "holds events that are not well-formed"}
	}
	return records, nil
}
