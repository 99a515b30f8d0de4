package seal_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/seal"
)

var older, newer = strings.Repeat("o", 32), strings.Repeat("n", 32)

func keys(t *testing.T, current, previous string) *seal.Keys {
	t.Helper()
	k, err := seal.New(current, previous)
	if err != nil {
		t.Fatal(err)
	}
	return k
}

func TestAValueOpensOnlyForItsPurpose(t *testing.T) {
	k := keys(t, newer, "")
	for _, plain := range []string{"", "a secret"} {
		sealed := k.Seal("totp", []byte(plain))
		if got, err := k.Open("totp", sealed); err != nil || string(got) != plain {
			t.Errorf("Open = %q, %v; want %q", got, err, plain)
		}
		if _, err := k.Open("signing", sealed); !errors.Is(err, seal.ErrCorrupt) {
			t.Errorf("for another purpose: %v", err)
		}
		if sealed == k.Seal("totp", []byte(plain)) {
			t.Error("sealing twice gave the same text")
		}
	}
}

func TestAlteredOrShortenedValuesDoNotOpen(t *testing.T) {
	k := keys(t, newer, older)
	sealed := k.Seal("totp", []byte("a secret"))
	for i := range len(sealed) {
		altered := []byte(sealed)
		altered[i] ^= 1
		for _, damaged := range []string{string(altered), sealed[:i]} {
			if _, err := k.Open("totp", damaged); err == nil {
				t.Errorf("%q opened", damaged)
			}
		}
	}
}

func TestRotationKeepsOlderValuesReadable(t *testing.T) {
	sealed := keys(t, older, "").Seal("totp", []byte("a secret"))
	rotated := keys(t, newer, older)
	plain, err := rotated.Open("totp", sealed)
	if err != nil || string(plain) != "a secret" {
		t.Fatalf("Open = %q, %v", plain, err)
	}
	if rotated.IsCurrent(sealed) || !rotated.IsCurrent(rotated.Seal("totp", plain)) {
		t.Error("only the resealed value should be current")
	}
	if _, err := keys(t, newer, "").Open("totp", sealed); !errors.Is(err, seal.ErrUnknownKey) {
		t.Errorf("without the previous secret: %v", err)
	}
}

func TestDerivedKeysDifferByPurposeAndComeCurrentFirst(t *testing.T) {
	both, alone := keys(t, newer, older).Derive("refresh"), keys(t, newer, "").Derive("refresh")
	if len(both) != 2 || len(alone) != 1 {
		t.Fatalf("got %d and %d keys", len(both), len(alone))
	}
	if !bytes.Equal(both[0], alone[0]) || !bytes.Equal(both[1], keys(t, older, "").Derive("refresh")[0]) {
		t.Error("the keys are not in the order current, previous")
	}
	if bytes.Equal(alone[0], keys(t, newer, "").Derive("mfa")[0]) {
		t.Error("two purposes share a key")
	}
}

// Databases hold values in this form, so it must never change.
func TestTheStoredFormatIsStable(t *testing.T) {
	k := keys(t, newer, "")
	if plain, err := k.Open("totp", "v1.971e7201c01d.SJZvYryHcS0lF_wazYcyG7zpfJrcRtnAhmn7nezlLt4ZwSeSbeoJswxd1a02j6D2"); err != nil || string(plain) != "a secret" {
		t.Errorf("Open = %q, %v", plain, err)
	}
	if got := hex.EncodeToString(k.Derive("refresh")[0]); got != "7b79f9ea05458a240b71742babbf9a6fc50e42ed43ed787b1844b8cd988b8349" {
		t.Errorf("derived %s", got)
	}
}

func TestShortSecretsAreRefused(t *testing.T) {
	for _, pair := range [][2]string{{"", ""}, {newer[1:], ""}, {newer, "short"}} {
		if _, err := seal.New(pair[0], pair[1]); err == nil {
			t.Errorf("New(%q, %q) succeeded", pair[0], pair[1])
		}
	}
}
