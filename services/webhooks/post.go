package webhooks

import (
	"bytes"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/outbound"
	"github.com/twofold/twofold/projections/subscriberview"
)

// answerTimeout is how long an endpoint has to answer.
const answerTimeout = 15 * time.Second

const (
	sourcePrefix = "urn:twofold:"
	// maxAnswer is read, and dropped, so that the connection can be used again.
	maxAnswer = 64 << 10
)

// post sends one message. Its error is for administrators, and holds neither
// the URL's secrets nor anything that the endpoint wrote.
func (s *Service) post(ctx context.Context, hook subscriberview.Webhook, event events.CloudEvent) error {
	body, err := json.Marshal(event)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, hook.URL, bytes.NewReader(body))
	if err != nil {
		return outbound.ErrBadURL
	}
	id := "msg_" + strings.TrimPrefix(event.Source, sourcePrefix) + "_" + event.ID.String()
	timestamp := strconv.FormatInt(s.clock.Now().Unix(), 10)
	request.Header.Set("Content-Type", "application/cloudevents+json")
	request.Header.Set("Webhook-Id", id)
	request.Header.Set("Webhook-Timestamp", timestamp)
	request.Header.Set("Webhook-Signature", sign(hook.Key, id, timestamp, body))

	response, err := s.client.Do(request)
	if errors.Is(err, outbound.ErrPrivateAddress) {
		return fmt.Errorf("%w. %s", err, privateRemedy)
	} else if err != nil {
		return err
	}
	defer response.Body.Close()
	_, _ = io.CopyN(io.Discard, response.Body, maxAnswer) // the status has said it all
	if response.StatusCode/100 != 2 {
		return errors.New("answered " + outbound.StatusText(response.StatusCode))
	}
	return nil
}

func sign(key []byte, id, timestamp string, body []byte) string {
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte(id + "." + timestamp + "."))
	mac.Write(body)
	return "v1," + base64.StdEncoding.EncodeToString(mac.Sum(nil))
}
