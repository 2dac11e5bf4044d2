package importer

import (
	"strings"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/twofold/twofold/platform/otp"
)

// googlePart is the content of one QR code.
type googlePart struct {
	entries []Entry
	batch   googleBatch
	index   uint64
}

// Field numbers of the payload, and of each account in it.
const (
	payloadAccount, payloadBatchSize, payloadBatchIndex, payloadBatchID = 1, 3, 4, 5

	accountSecret, accountName, accountIssuer, accountAlgorithm = 1, 2, 3, 4
	accountDigits, accountType, accountCounter, accountPeriod   = 5, 6, 7, 8
)

// The enumerations of an account. A value that they lack fails validation.
var (
	googleAlgorithms = []otp.Algorithm{otp.SHA1, otp.SHA1, otp.SHA256, otp.SHA512, "md5"}
	googleDigits     = []int{6, 6, 8}
	googleTypes      = []otp.Type{"", otp.HOTP, otp.TOTP}
)

// decodeGooglePart gives a part with no entries for a payload that is unreadable.
func decodeGooglePart(payload []byte) (googlePart, error) {
	var part googlePart
	for len(payload) > 0 {
		var field protoField
		if field, payload = nextField(payload); field.number == 0 {
			return googlePart{}, nil
		}
		switch field.number {
		case payloadAccount:
			if len(part.entries) == MaxEntries {
				return googlePart{}, ErrTooManyEntries
			}
			part.entries = append(part.entries, decodeGoogleAccount(field.bytes))
		case payloadBatchSize:
			part.batch.size = field.varint
		case payloadBatchIndex:
			part.index = field.varint
		case payloadBatchID:
			part.batch.id = field.varint
		}
	}
	return part, nil
}

func decodeGoogleAccount(message []byte) Entry {
	var values [accountPeriod + 1]protoField
	var entry Entry
	for len(message) > 0 {
		var field protoField
		if field, message = nextField(message); field.number == 0 {
			entry.Problem = ErrBadGoogleData.Error()
		} else if int(field.number) < len(values) {
			values[field.number] = field
		}
	}
	issuer, name := string(values[accountIssuer].bytes), string(values[accountName].bytes)
	if issuer != "" {
		name = strings.TrimPrefix(name, issuer+":")
	}
	entry.Account = otp.Account{
		Type: enumerated(googleTypes, values[accountType].varint, ""), Service: issuer, Name: name,
		Secret:    otp.EncodeSecret(values[accountSecret].bytes),
		Algorithm: enumerated(googleAlgorithms, values[accountAlgorithm].varint, "unknown"),
		Digits:    enumerated(googleDigits, values[accountDigits].varint, unreadable.int()),
		Period:    int(min(values[accountPeriod].varint, otp.MaxPeriod+1)),     //nolint:gosec // min bounds it
		Counter:   int64(min(values[accountCounter].varint, otp.MaxCounter+1)), //nolint:gosec // min bounds it
	}
	return entry
}

func enumerated[T any, N uint64 | number](values []T, index N, otherwise T) T {
	if index < 0 || index >= N(len(values)) {
		return otherwise
	}
	return values[index]
}

// protoField has the value that fits its wire type. So the ID string that newer
// apps write as an account's field 8 is never taken for a period.
type protoField struct {
	number protowire.Number
	varint uint64
	bytes  []byte
}

// nextField gives field number 0, and no rest, for a malformed message.
func nextField(message []byte) (field protoField, rest []byte) {
	number, kind, size := protowire.ConsumeField(message)
	if size < 0 {
		return protoField{}, nil
	}
	_, _, tagSize := protowire.ConsumeTag(message)
	field.number = number
	if kind == protowire.VarintType {
		field.varint, _ = protowire.ConsumeVarint(message[tagSize:])
	}
	if kind == protowire.BytesType {
		field.bytes, _ = protowire.ConsumeBytes(message[tagSize:])
	}
	return field, message[size:]
}
