package history

import (
	"database/sql"
	"slices"

	"github.com/twofold/twofold/platform/eventlog"
)

// search visits, block by block in the filter's order, the events whose terms
// fit it, until visit reports that it has had enough.
func (r reader) search(upTo eventlog.Position, f Filter, visit func(block number, found *offsets) (more bool, err error)) error {
	s, err := r.span(upTo, f)
	if err != nil || s.first >= s.end {
		return err
	}
	clauses := r.clauses(f)
	for blocks := s.blocks(f.Descending); len(blocks) > 0; {
		block := blocks[0]
		found, err := r.match(block, s, clauses)
		if err != nil {
			return err
		}
		if blocks = blocks[1:]; found.empty() {
			if blocks, err = r.passOver(blocks, clauses[0]); err != nil {
				return err
			}
		} else if more, err := visit(block, found); err != nil || !more {
			return err
		}
	}
	return nil
}

func (s span) blocks(descending bool) (blocks []number) {
	for block := s.first / blockSize; block*blockSize < s.end; block++ {
		blocks = append(blocks, block)
	}
	if descending {
		slices.Reverse(blocks)
	}
	return blocks
}

// passOver drops the leading blocks that have none of some terms. It takes one
// query, so that a search for what is rare costs little more as the log grows.
func (r reader) passOver(blocks []number, terms []term) ([]number, error) {
	next := slices.IndexFunc(blocks, r.recent.holds)
	if next < 0 {
		next = len(blocks)
	}
	if next < 2 {
		return blocks, nil
	}
	const query = `SELECT blocks.key FROM json_each(?) AS blocks CROSS JOIN json_each(?) AS terms
		CROSS JOIN postings ON postings.key = terms.value + (blocks.value << ?) LIMIT 1`
	err := r.each(query, []any{list(blocks[:next]), list(terms), termBits}, []any{&next}, func() error { return nil })
	return blocks[next:], err
}

func (r reader) match(block number, s span, clauses []clause) (*offsets, error) {
	found, start := new(offsets), block*blockSize
	found.addRange(max(s.first-start, 0), min(s.end-start, blockSize))
	for _, terms := range clauses {
		var admitted offsets
		err := r.postings(block, terms, func(_ term, p posting) {
			for i := range p.len() {
				admitted.add(p.at(i))
			}
		})
		if found.keep(&admitted); err != nil || found.empty() {
			return found, err
		}
	}
	return found, nil
}

// postings visits a block's postings of some terms. visit must not keep them.
func (r reader) postings(block number, terms []term, visit func(term, posting)) error {
	inMemory := r.recent.look(block, func(postings map[term]posting) {
		for _, t := range terms {
			visit(t, postings[t])
		}
	})
	if inMemory {
		return nil
	}
	var key int64
	var blob sql.RawBytes
	const query = `SELECT postings.key, offsets FROM json_each(?) AS terms CROSS JOIN postings ON postings.key = terms.value + ?`
	return r.each(query, []any{list(terms), postingKey(block, 0)}, []any{&key, &blob}, func() error {
		p, err := checked(key, blob)
		visit(term(key&(1<<termBits-1)), p)
		return err
	})
}
