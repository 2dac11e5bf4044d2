package history

import (
	"encoding/binary"
	"maps"
	"math"
	"math/bits"
	"slices"
	"sync"
)

// Events are searched in blocks. For each block and term, a posting lists the
// offsets of the events that have the term, in two bytes each. Any combination
// of filters then costs one look-up for each block and term, however many events
// nearly match, where B-tree indexes would walk the longest run of misses.
const blockSize = 1 << 14

func postingKey(block number, t term) int64 { return int64(block)<<termBits | int64(t) }

// offsets is a set of events in one block.
type offsets [blockSize / 64]uint64

func (o *offsets) add(offset number) { o[offset/64] |= 1 << (offset % 64) }

func (o *offsets) has(offset number) bool { return o[offset/64]&(1<<(offset%64)) != 0 }

func (o *offsets) empty() bool { return *o == offsets{} }

func (o *offsets) addRange(from, to number) {
	for from < to {
		if from%64 == 0 && to-from >= 64 {
			o[from/64], from = math.MaxUint64, from+64
		} else {
			o.add(from)
			from++
		}
	}
}

func (o *offsets) keep(others *offsets) {
	for i := range o {
		o[i] &= others[i]
	}
}

// numbers lists the events, in order, as those of a block.
func (o *offsets) numbers(block number) (found []number) {
	for i, word := range o {
		for ; word != 0; word &= word - 1 {
			found = append(found, block*blockSize+number(i*64+bits.TrailingZeros64(word)))
		}
	}
	return found
}

type posting []byte

func (p posting) len() int { return len(p) / 2 }

func (p posting) at(i int) number { return number(binary.LittleEndian.Uint16(p[2*i:]) % blockSize) }

// recent holds the postings of the block that is still filling. They are written
// once, when it is full, and until then are worked out again at each start.
type recent struct {
	mu     sync.Mutex
	blocks map[number]map[term]posting
}

func (r *recent) add(n number, terms []term) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.blocks == nil {
		r.blocks = map[number]map[term]posting{}
	}
	block, offset := r.blocks[n/blockSize], n%blockSize
	if block == nil {
		block = map[term]posting{}
		r.blocks[n/blockSize] = block
	}
	for _, t := range terms {
		if p := block[t]; len(p) == 0 || p.at(p.len()-1) != offset {
			block[t] = binary.LittleEndian.AppendUint16(p, uint16(offset)) //nolint:gosec // below blockSize
		}
	}
}

// look shows a block's postings, and reports false if they are in the file.
func (r *recent) look(block number, at func(map[term]posting)) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	postings, held := r.blocks[block]
	if held {
		at(postings)
	}
	return held
}

func (r *recent) holds(block number) bool { return r.look(block, func(map[term]posting) {}) }

// oldest returns the first block held. It stays unchanged once it is full.
func (r *recent) oldest() (block number, postings map[term]posting) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.blocks) > 0 {
		block = slices.Min(slices.Collect(maps.Keys(r.blocks)))
	}
	return block, r.blocks[block]
}

func (r *recent) drop(block number) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.blocks, block)
}
