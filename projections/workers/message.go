package workers

import (
	"bytes"
	"strconv"

	"github.com/ThreeDotsLabs/watermill/message"

	"github.com/twofold/twofold/platform/eventlog"
)

// A message is a run of consecutive commits, one a line.
const firstPosition = "first_position"

func pack(commits []eventlog.Stored) (*message.Message, error) {
	lines := make([][]byte, len(commits))
	for i, commit := range commits {
		if bytes.IndexByte(commit.Bytes, '\n') >= 0 {
			return nil, &eventlog.DamageError{Position: commit.Position, Finding: "is not a well-formed commit"}
		}
		lines[i] = commit.Bytes
	}
	first := strconv.FormatUint(uint64(commits[0].Position), 10)
	msg := message.NewMessage(first, bytes.Join(lines, []byte("\n")))
	msg.Metadata.Set(firstPosition, first)
	return msg, nil
}

func unpack(msg *message.Message) (commits []eventlog.Stored, err error) {
	position, err := strconv.ParseUint(msg.Metadata.Get(firstPosition), 10, 64)
	for line := range bytes.SplitSeq(msg.Payload, []byte("\n")) {
		commits = append(commits, eventlog.Stored{Position: eventlog.Position(position), Bytes: line})
		position++
	}
	return commits, err
}
