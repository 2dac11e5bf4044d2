package route

import (
	"context"
	"mime"
	"net/http"
	"time"
)

// Download is a reply of any length, which lasts as long as its reader keeps up.
// Nothing is sent before the first write, so until then an error can be answered.
type Download struct {
	w                     http.ResponseWriter
	patience              time.Duration
	contentType, filename string
	started               bool
}

// NewDownload returns a reply whose reader has patience for each write. With a
// filename, a browser saves it.
func NewDownload(w http.ResponseWriter, patience time.Duration, contentType, filename string) *Download {
	return &Download{w: w, patience: patience, contentType: contentType, filename: filename}
}

// Write sends content at once.
func (d *Download) Write(content []byte) (int, error) {
	if !d.started {
		d.started = true
		d.w.Header().Set("Content-Type", d.contentType)
		d.w.Header().Set("X-Accel-Buffering", "no") // or nginx holds it back
		if d.filename != "" {
			d.w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": d.filename}))
		}
	}
	control := http.NewResponseController(d.w)
	if err := control.SetWriteDeadline(time.Now().Add(d.patience)); err != nil {
		return 0, err
	}
	written, err := d.w.Write(content)
	if err != nil {
		return written, err
	}
	return written, control.Flush()
}

// End ends the reply in good order, if its reader is still there.
func (d *Download) End() error {
	_, _ = d.Write(nil) // renews the deadline, for the last chunk
	return nil
}

// UntilClosing returns the request's context, which also ends when the server
// starts to stop.
func UntilClosing(r *Request) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(r.Context())
	go func() {
		select {
		case <-r.Closing:
			cancel()
		case <-ctx.Done():
		}
	}()
	return ctx, cancel
}
