package history

import (
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
)

// SQLite notices damage to its own structure but not to what it stores, so
// every blob ends in a checksum of its key and content.
var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func checksum(key int64, content []byte) uint32 {
	return crc32.Update(uint32(key)^uint32(key>>32), castagnoli, content) //nolint:gosec // folding the key is the point
}

func withChecksum(key int64, content []byte) []byte {
	return binary.LittleEndian.AppendUint32(content, checksum(key, content))
}

func checked(key int64, blob []byte) ([]byte, error) {
	end := len(blob) - crc32.Size
	if end < 0 || binary.LittleEndian.Uint32(blob[end:]) != checksum(key, blob[:end]) {
		return nil, errDamaged
	}
	return blob[:end], nil
}

// An event's row is its position, index and time in eight bytes each, its
// commit's ID and epoch, and its record as JSON.
const rowHeaderSize = 3*8 + 2*len(eventlog.CommitID{})

//nolint:gosec // decodeRow converts back
func encodeRow(n number, sealed envelope.Envelope) ([]byte, error) {
	record, err := json.Marshal(sealed.Record)
	row := make([]byte, 0, rowHeaderSize+len(record)+crc32.Size)
	for _, value := range []uint64{sealed.ID.Position, uint64(sealed.ID.Index), uint64(sealed.Header.Time.UnixMicro())} {
		row = binary.LittleEndian.AppendUint64(row, value)
	}
	row = append(append(row, sealed.Header.ID[:]...), sealed.Header.Epoch[:]...)
	return withChecksum(int64(n), append(row, record...)), err
}

//nolint:gosec // encodeRow converted these
func decodeRow(n number, blob []byte) (sealed envelope.Envelope, err error) {
	row, err := checked(int64(n), blob)
	if err != nil || len(row) < rowHeaderSize || json.Unmarshal(row[rowHeaderSize:], &sealed.Record) != nil {
		return sealed, errDamaged
	}
	sealed.ID = events.ID{Position: binary.LittleEndian.Uint64(row), Index: int(binary.LittleEndian.Uint64(row[8:]))}
	sealed.Header = eventlog.Header{
		Position: eventlog.Position(sealed.ID.Position),
		Time:     time.UnixMicro(int64(binary.LittleEndian.Uint64(row[16:]))).UTC(),
		ID:       eventlog.CommitID(row[24:]),
		Epoch:    eventlog.CommitID(row[40:]),
	}
	definition, err := events.Lookup(sealed.Record.Type)
	sealed.Effect = definition.Effect
	return sealed, err
}
