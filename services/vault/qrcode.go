package vault

import (
	"context"
	"errors"
	"fmt"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/qr"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Refusals about QR codes.
var (
	ErrTooLongForQRCode = refusal.New(refusal.Rejected, "This account's names and secret are too long for a QR code. Shorten its names, or export it.")
	ErrNoQRCode         = refusal.New(refusal.Rejected, "No QR code could be read in this image. Try a sharper or closer one.")
)

// RevealQRCode gives the owner an account's otpauth URI, to be drawn.
type RevealQRCode struct{ Account events.AccountID }

// Decide implements [writer.Request].
func (c RevealQRCode) Decide(m state.Moment) (string, []events.Event, error) {
	entry, err := m.OwnedAccount(c.Account)
	if err != nil {
		return "", nil, err
	}
	return entry.OTP.URI(), []events.Event{events.QRCodeRevealed{Account: c.Account}}, nil
}

// QRCode runs [RevealQRCode], and answers with an SVG.
func (s *Service) QRCode(ctx context.Context, caller state.Caller, id events.AccountID) ([]byte, error) {
	uri, err := writer.Answer(ctx, s.writer, caller, RevealQRCode{id})
	if err != nil {
		return nil, err
	}
	svg, err := qr.SVG(uri)
	if errors.Is(err, qr.ErrTooLong) {
		return nil, ErrTooLongForQRCode
	}
	return svg, err
}

// DecodeQRCode returns the exact text of the QR code in an image.
func (s *Service) DecodeQRCode(ctx context.Context, caller state.Caller, image []byte) (string, error) {
	if err := s.state.Check(ctx, caller, state.Moment.RequireUser); err != nil {
		return "", err
	}
	switch text, err := qr.Decode(ctx, image); {
	case errors.Is(err, qr.ErrNotImage):
		return "", refusal.Field("qrcode", "The qrcode must be a PNG, JPEG, GIF, BMP or WebP image.")
	case errors.Is(err, qr.ErrTooLarge):
		return "", refusal.Field("qrcode", fmt.Sprintf("The image is over the limit of %d megapixels.", qr.MaxPixels/1_000_000))
	case errors.Is(err, qr.ErrNotFound):
		return "", ErrNoQRCode
	default:
		return text, err
	}
}
