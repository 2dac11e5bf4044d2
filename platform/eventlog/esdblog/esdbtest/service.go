package esdbtest

import (
	"errors"
	"io"
	"net"
	"slices"

	"github.com/EventStore/EventStore-Client-Go/v4/protos/streams"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
)

const maxAppendSize = 1 << 20

// service answers the calls that the log makes, and refuses the rest rather
// than guess what the real server does.
type service struct {
	streams.UnimplementedStreamsServer
	store  *store
	leader net.Addr // nil on the leader itself
}

func (s *service) Append(call streams.Streams_AppendServer) error {
	options, proposed, err := receiveOne(call)
	if err != nil {
		return err
	}
	if len(proposed.GetData())+len(proposed.GetCustomMetadata()) > maxAppendSize {
		return status.Error(codes.InvalidArgument, "the append is larger than the maximum")
	}
	var revision uint64
	switch expected := options.GetExpectedStreamRevision().(type) {
	case *streams.AppendReq_Options_NoStream:
	case *streams.AppendReq_Options_Revision:
		revision = expected.Revision + 1
	default:
		return status.Error(codes.Unimplemented, "an append must expect a revision, or no stream")
	}
	if !s.store.append(options, revision, proposed) {
		return call.SendAndClose(&streams.AppendResp{Result: &streams.AppendResp_WrongExpectedVersion_{
			WrongExpectedVersion: &streams.AppendResp_WrongExpectedVersion{},
		}})
	}
	return call.SendAndClose(&streams.AppendResp{Result: &streams.AppendResp_Success_{Success: &streams.AppendResp_Success{
		CurrentRevisionOption: &streams.AppendResp_Success_CurrentRevision{CurrentRevision: revision},
	}}})
}

func receiveOne(call streams.Streams_AppendServer) (*streams.AppendReq_Options, *streams.AppendReq_ProposedMessage, error) {
	var requests []*streams.AppendReq
	for {
		request, err := call.Recv()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, nil, err
		}
		requests = append(requests, request)
	}
	if len(requests) != 2 {
		return nil, nil, status.Error(codes.Unimplemented, "an append must hold one event")
	}
	return requests[0].GetOptions(), requests[1].GetProposedMessage(), nil
}

func (s *service) Read(request *streams.ReadReq, call streams.Streams_ReadServer) error {
	if s.leader != nil && slices.Contains(metadata.ValueFromIncomingContext(call.Context(), "requires-leader"), "true") {
		return s.redirect(call)
	}
	options := request.GetOptions()
	from := options.GetStream()
	if from == nil {
		return status.Error(codes.Unimplemented, "a read must name a stream")
	}
	if options.GetSubscription() != nil {
		return s.subscribe(from, call)
	}
	events, _ := s.store.snapshot(string(from.GetStreamIdentifier().GetStreamName()))
	length := uint64(len(events))
	backwards := options.GetReadDirection() == streams.ReadReq_Options_Backwards
	switch {
	case length == 0:
		return call.Send(&streams.ReadResp{Content: &streams.ReadResp_StreamNotFound_{
			StreamNotFound: &streams.ReadResp_StreamNotFound{StreamIdentifier: from.GetStreamIdentifier()},
		}})
	case backwards && from.GetEnd() != nil && options.GetCount() == 1:
		return send(call, events[length-1:])
	case backwards || from.GetEnd() != nil:
		return status.Error(codes.Unimplemented, "only the last event can be read from the end")
	}
	first := min(from.GetRevision(), length)
	return send(call, events[first:first+min(options.GetCount(), length-first)])
}

func (s *service) subscribe(from *streams.ReadReq_Options_StreamOptions, call streams.Streams_ReadServer) error {
	var next uint64
	switch start := from.GetRevisionOption().(type) {
	case *streams.ReadReq_Options_StreamOptions_Start:
	case *streams.ReadReq_Options_StreamOptions_Revision:
		next = start.Revision + 1
	default:
		return status.Error(codes.Unimplemented, "a subscription must start at a revision, or at the start")
	}
	err := call.Send(&streams.ReadResp{Content: &streams.ReadResp_Confirmation{
		Confirmation: &streams.ReadResp_SubscriptionConfirmation{SubscriptionId: "subscription"},
	}})
	for caughtUp := false; err == nil; caughtUp = true {
		events, grown := s.store.snapshot(string(from.GetStreamIdentifier().GetStreamName()))
		length := uint64(len(events))
		err = send(call, events[min(next, length):])
		next = max(next, length)
		if err == nil && !caughtUp {
			err = call.Send(&streams.ReadResp{Content: &streams.ReadResp_CaughtUp_{CaughtUp: &streams.ReadResp_CaughtUp{}}})
		}
		select {
		case <-grown:
		case <-call.Context().Done():
			return call.Context().Err()
		}
	}
	return err
}

func (s *service) redirect(call grpc.ServerStream) error {
	host, port, err := net.SplitHostPort(s.leader.String())
	if err != nil {
		return err
	}
	call.SetTrailer(metadata.Pairs("exception", "not-leader", "leader-endpoint-host", host, "leader-endpoint-port", port))
	return status.Error(codes.NotFound, "this node is not the leader")
}

func send(call streams.Streams_ReadServer, events []*event) error {
	for _, event := range events {
		if err := call.Send(&streams.ReadResp{Content: &streams.ReadResp_Event{Event: &streams.ReadResp_ReadEvent{Event: event}}}); err != nil {
			return err
		}
	}
	return nil
}
