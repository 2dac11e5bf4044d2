package esdblog

import (
	"context"
	"errors"
	"slices"

	"github.com/EventStore/EventStore-Client-Go/v4/esdb"
)

// ErrClosed is the answer of a log that has been closed.
var ErrClosed = errors.New("the log is closed")

const maxIdleClients = 32

// pool lends each call a client of its own, and discards one that has failed.
//
// A client cannot be shared through an outage. When it gives up looking for
// the server it is closed for good: other calls that wait on it then hang
// whatever their contexts say, and panic if it is closed under them.
type pool struct {
	config   *esdb.Configuration
	idle     chan *esdb.Client
	lifetime context.Context
	end      context.CancelFunc
}

func newPool(config *esdb.Configuration) *pool {
	lifetime, end := context.WithCancel(context.Background())
	return &pool{config: config, idle: make(chan *esdb.Client, maxIdleClients), lifetime: lifetime, end: end}
}

func (p *pool) close() {
	p.end()
	p.discardIdle()
}

// use runs call with a connected client. If that server is no longer the
// leader, call runs once more on the one that is.
func (p *pool) use(ctx context.Context, call func(context.Context, *esdb.Client) error) error {
	if p.lifetime.Err() != nil {
		return ErrClosed
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	defer context.AfterFunc(p.lifetime, func() { cancel(ErrClosed) })()

	err := p.lend(ctx, call)
	if err != nil && ctx.Err() != nil { // gRPC's own errors do not wrap the context's
		if cause := context.Cause(ctx); errors.Is(cause, ErrClosed) {
			return cause
		}
		return ctx.Err()
	}
	return err
}

func (p *pool) lend(ctx context.Context, call func(context.Context, *esdb.Client) error) error {
	client, err := p.take(ctx)
	if err != nil {
		return err
	}
	if err = call(ctx, client); hasCode(err, esdb.ErrorCodeNotLeader) {
		if err := connect(ctx, client); err != nil {
			return err
		}
		err = call(ctx, client)
	}
	if err == nil || hasCode(err, esdb.ErrorCodeWrongExpectedVersion) {
		p.keep(client)
		return err
	}
	_ = client.Close()
	if ctx.Err() == nil {
		p.discardIdle() // they lead to the same server, and would each fail a call
	}
	return err
}

func (p *pool) take(ctx context.Context) (*esdb.Client, error) {
	select {
	case client := <-p.idle:
		return client, nil
	default:
	}
	client, err := esdb.NewClient(p.config)
	if err != nil {
		return nil, err
	}
	return client, connect(ctx, client)
}

func (p *pool) keep(client *esdb.Client) {
	select {
	case p.idle <- client:
	default:
		_ = client.Close()
	}
	if p.lifetime.Err() != nil {
		p.discardIdle()
	}
}

func (p *pool) discardIdle() {
	for {
		select {
		case client := <-p.idle:
			_ = client.Close()
		default:
			return
		}
	}
}

// connect waits until the client has found its server, which the client does
// with no regard for a context. After an error the client closes by itself.
func connect(ctx context.Context, client *esdb.Client) error {
	found := make(chan error)
	go func() {
		_, err := client.GetServerVersion()
		select {
		case found <- err:
			if err == nil {
				return
			}
		case <-ctx.Done():
		}
		_ = client.Close()
	}()
	select {
	case err := <-found:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func hasCode(err error, codes ...esdb.ErrorCode) bool {
	failure, ok := errors.AsType[*esdb.Error](err)
	return ok && slices.Contains(codes, failure.Code())
}
