package erasure

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strconv"
)

// A block is a run of records. Each begins with its length in four bytes and
// its sequence in eight, both little-endian and with flags in their top bits.
const (
	emptyRecord  = 30 // the length of a tombstone
	hasHeaders   = 1 << 31
	tombstoneBit = 1 << 62
)

// block is one of a stream's files.
type block struct {
	path string
	size int64
	// sequences keep their flags, so only a message that has not been
	// overwritten appears as its plain sequence.
	sequences []uint64
	// lastLength is the last record's, or 0 unless the file ends with it.
	lastLength int
}

func readBlock(folder string, number int) (block, error) {
	b := block{path: filepath.Join(folder, strconv.Itoa(number)+".blk")}
	rest, err := os.ReadFile(b.path)
	b.size = int64(len(rest))
	for len(rest) >= emptyRecord {
		length := int(binary.LittleEndian.Uint32(rest) &^ hasHeaders)
		if length < emptyRecord || length > len(rest) {
			break
		}
		b.sequences = append(b.sequences, binary.LittleEndian.Uint64(rest[4:]))
		if rest = rest[length:]; len(rest) == 0 {
			b.lastLength = length
		}
	}
	return b, err
}

// closingTombstone returns the sequence that the block's very last record deletes.
func (b block) closingTombstone() (deleted uint64, found bool) {
	if b.lastLength != emptyRecord {
		return 0, false
	}
	last := b.sequences[len(b.sequences)-1]
	return last &^ tombstoneBit, last&tombstoneBit != 0
}
