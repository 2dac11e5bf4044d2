// Command consumer keeps its own list of Twofold's administrators, from the
// event feed. It needs nothing of Twofold's code, so the folder can be copied out.
//
// Create credentials with POST /api/v1/consumers, and pass on what it answers:
//
//	FEED_URL=nats://127.0.0.1:4222 FEED_USER=consumer_1 FEED_PASSWORD=… \
//	FEED_DURABLE=consumer_1 go run . admins.json
//
// It can be killed at any moment: the server remembers its place, and the file
// its list.
package main

import (
	"context"
	"errors"
	"log"
	"os"
	"time"

	"github.com/ThreeDotsLabs/watermill"
	pull "github.com/ThreeDotsLabs/watermill-nats/v2/pkg/jetstream"
	"github.com/ThreeDotsLabs/watermill/message"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const stream = "TWOFOLD_EVENTS"

func main() {
	if len(os.Args) != 2 || os.Getenv("FEED_URL") == "" {
		log.Fatal("usage: set FEED_URL, FEED_USER, FEED_PASSWORD and FEED_DURABLE, and name the file for the list")
	}
	admins, err := loadAdmins(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	for {
		err := follow(admins.handle)
		if errors.Is(err, nats.ErrAuthorization) {
			log.Fatal("the credentials are wrong, or have been revoked")
		}
		log.Printf("%v; connecting again", err)
		time.Sleep(time.Second)
	}
}

// follow hands events to handle until the server restarts or rebuilds its feed.
func follow(handle message.NoPublishHandlerFunc) error {
	ctx, interrupt := context.WithCancelCause(context.Background())
	defer interrupt(nil)
	conn, err := nats.Connect(os.Getenv("FEED_URL"),
		nats.UserInfo(os.Getenv("FEED_USER"), os.Getenv("FEED_PASSWORD")),
		nats.NoReconnect(),
		nats.ClosedHandler(func(*nats.Conn) { interrupt(nats.ErrConnectionClosed) }))
	if err != nil {
		return err
	}
	defer conn.Close()

	subscriber, err := pull.NewSubscriber(pull.SubscriberConfig{
		Conn:                conn,
		Logger:              watermill.NopLogger{},
		ResourceInitializer: bindDurable,
		NakDelay:            pull.NewStaticDelay(time.Second),
		ConsumeOptions: []jetstream.PullConsumeOpt{
			jetstream.ConsumeErrHandler(func(_ jetstream.ConsumeContext, err error) { interrupt(err) }),
		},
	})
	if err != nil {
		return err
	}
	router, err := message.NewRouter(message.RouterConfig{}, watermill.NopLogger{})
	if err != nil {
		return err
	}
	router.AddConsumerHandler("admins", stream, subscriber, handle)
	return errors.Join(router.Run(ctx), context.Cause(ctx))
}

// bindDurable uses the durable that Twofold made. The credentials cannot look at
// the stream or create a consumer, as Watermill's own initializers would.
func bindDurable(ctx context.Context, js jetstream.JetStream, stream string) (jetstream.Consumer, func(context.Context, watermill.LoggerAdapter), error) {
	durable, err := js.Consumer(ctx, stream, os.Getenv("FEED_DURABLE"))
	return durable, nil, err
}
