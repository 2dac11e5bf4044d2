package twofauthtest

import (
	"bytes"
	"crypto/rand"
	"encoding/base64"
	"encoding/json"
	"os"
	"os/exec"
	"testing"
)

const encrypterPath = "/usr/share/php/Illuminate/Encryption/autoload.php"

const encryptScript = `
require $argv[1];
$encrypter = new Illuminate\Encryption\Encrypter(base64_decode(substr($argv[2], 7)), 'AES-256-CBC');
echo json_encode(array_map([$encrypter, 'encryptString'], json_decode(stream_get_contents(STDIN))));`

// NewAppKey returns a random APP_KEY.
func NewAppKey() string {
	key := make([]byte, 32)
	_, _ = rand.Read(key)
	return "base64:" + base64.StdEncoding.EncodeToString(key)
}

// Encrypt has Laravel encrypt each text with a key of the form "base64:…".
func Encrypt(t testing.TB, appKey string, texts ...string) []string {
	t.Helper()
	if len(texts) == 0 {
		return nil
	}
	if _, err := os.Stat(encrypterPath); err != nil {
		lack(t, "php-illuminate-encryption")
	}
	input, err := json.Marshal(texts)
	check(t, err)
	php := exec.CommandContext(t.Context(), program(t, "php-cli", "php"), "-r", encryptScript, encrypterPath, appKey)
	php.Stdin = bytes.NewReader(input)
	var complaints bytes.Buffer
	php.Stderr = &complaints
	output, err := php.Output()
	var ciphertexts []string
	if err != nil || json.Unmarshal(output, &ciphertexts) != nil {
		t.Fatalf("Laravel's encrypter failed: %v\n%s%s", err, output, &complaints)
	}
	return ciphertexts
}
