package password

import (
	"encoding/base64"
	"encoding/hex"
	"os"
	"strings"
	"testing"
)

func wantOnly(t *testing.T, hash, right string) {
	t.Helper()
	stored, err := Import(hash)
	if err != nil {
		t.Fatalf("%s: %v", hash, err)
	}
	if match, outdated, err := New(1, 0).Verify(t.Context(), stored, right); !match || !outdated {
		t.Fatalf("%s: match %v, outdated %v, %v", hash, match, outdated, err)
	}
	if parsed, _ := parse(stored); parsed.matches(right+"x") || parsed.matches(right+"\x00") {
		t.Errorf("%s matches another password", hash)
	}
}

// The hashes were made by Django's hashers, and by Python's hashlib, argon2-cffi and cryptography.
func TestOtherSystemsHashesMatchOnlyTheirPasswordAndAreUpgraded(t *testing.T) {
	hashes, err := os.ReadFile("testdata/foreign_hashes.txt")
	if err != nil {
		t.Fatal(err)
	}
	for hash := range strings.FieldsSeq(string(hashes)) {
		wantOnly(t, hash, "Grüße-aus-Köln-7")
	}
}

// The example in the README of github.com/firebase/scrypt.
const (
	exampleSignerKey = "jxspr8Ki0RYycVU8zykbdLGjFQ3McFUH0uiiTvC8pVMXAn210wjLNmdZJzxUECKbm0QsEmYUSDzZvpjeJ9WmXA=="
	exampleDigest    = "lSrfV15cpx95/sZS2W9c9Kp6i/LVgQNDNC/qzrCnh1SAyZvqmZqAjTdn3aoItz+VHjoZilo78198JAdRuid5lQ=="
	exampleFirebase  = "$fbscrypt$v=1,n=14,r=8,p=1,ss=Bw==,sk=" + exampleSignerKey + "$42xEC+ixf3L2lw==$" + exampleDigest
)

func TestPublishedVectors(t *testing.T) {
	phc := func(prefix, salt, digest string) string {
		raw, _ := hex.DecodeString(digest)
		return prefix + "$" + base64.RawStdEncoding.EncodeToString([]byte(salt)) + "$" + base64.RawStdEncoding.EncodeToString(raw)
	}
	wantOnly(t, phc("$pbkdf2-sha1$i=4096", "salt", "4b007901b765489abead49d926f721d065a429c1"), "password") // RFC 6070
	wantOnly(t, phc("$scrypt$ln=10,r=8,p=16", "NaCl", "fdbabe1c9d3472007856e7190d01e9fe"), "password")      // RFC 7914, the first 16 bytes
	wantOnly(t, exampleFirebase, "user1password")
}

func TestFirebasesSignerKeyIsNotStored(t *testing.T) {
	stored, err := Import(exampleFirebase)
	if err != nil || strings.Contains(stored, exampleSignerKey[:12]) || strings.Contains(stored, exampleDigest[:12]) {
		t.Errorf("stored %s, %v", stored, err)
	}
	if again, err := Import(stored); again != stored || err != nil {
		t.Errorf("imported again: %s, %v", again, err)
	}
}

func TestForeignCostsAreCapped(t *testing.T) {
	const tail = "$c2FsdHNhbHQ$MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3ODlhYmNkZWY"
	for prefix, want := range map[string]string{
		"$pbkdf2-sha256$i=5000000": "", "$pbkdf2-sha256$i=5000001": "limit", "$pbkdf2-sha512$i=2000001": "limit", "pbkdf2_sha256$0": "limit",
		"$pbkdf2-sha1$99999999999999999999": "limit", "$pbkdf2-md5$i=1": "unsupported", "pbkdf2_sha1$1000": "20 bytes",
		"$scrypt$ln=17,r=8,p=4": "", "$scrypt$ln=18,r=8,p=1": "limit", "$scrypt$ln=17,r=8,p=5": "limit", "$scrypt$ln=64,r=8,p=1": "limit",
		"$scrypt$ln=1,r=4000000000,p=4000000000": "limit", "$scrypt$ln=0,r=8,p=1": "malformed", "$scrypt$ln=4,r=0,p=1": "malformed",
		"$firebase-scrypt$ln=20,r=8,p=1": "limit", "$argon2i$v=19$m=131073,t=1,p=1": "limit", "argon2$argon2id$v=19$m=65536,t=17,p=1": "limit",
	} {
		if _, err := Import(prefix + tail); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", prefix, err, want)
		}
	}
	if stored, _ := parse("$scrypt$ln=17,r=8,p=1" + tail); workersFor(stored) != 7 {
		t.Errorf("128 MiB of scrypt take %d workers", workersFor(stored))
	}
}
