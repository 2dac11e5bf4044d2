module github.com/twofold/twofold/e2e

go 1.26.0

// One of the linter's npm packages holds Go files.
ignore ./browser/node_modules

// Twofold itself, and all that it requires, come through go.work.
require (
	github.com/anishathalye/porcupine v1.3.1
	github.com/chromedp/cdproto v0.160.1
	github.com/chromedp/chromedp v0.24.0
	github.com/pquerna/otp v1.5.0
)

require (
	github.com/boombuler/barcode v1.0.1-0.20190219062509-6c824513bacc // indirect
	github.com/go-json-experiment/json v0.0.0-20260213210345-44df1a37e875 // indirect
)
