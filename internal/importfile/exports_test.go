package importfile_test

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/importfile"
)

func TestApostrophesThatEscapeCellsAreStripped(t *testing.T) {
	for row, want := range map[string]string{
		`"'r@example.com","'Ana Lima","'Acme","'true"`: "r@example.com|Ana Lima|Acme",
		`'r@example.com,''t Hart,Acme,true`:            "r@example.com|'t Hart|Acme",
		`r@example.com,'t Hart,'Iolani School,true`:    "r@example.com|'t Hart|'Iolani School",
		`'+r@example.com,Ana,'@Home,true`:              "+r@example.com|Ana|@Home",
		`="'r@example.com",Ana,Acme,true`:              "'r@example.com|Ana|Acme",
		`'r@example.com,Ana,Acme,true`:                 "line 2: email: starts with an apostrophe",
	} {
		var got string
		if rows, err := importfile.Read(strings.NewReader("email,name,org_name,email_verified\n" + row)); err != nil {
			got = err.Error()
		} else {
			got = string(rows[0].Email) + "|" + rows[0].Name + "|" + rows[0].OrgName
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", row, got, want)
		}
	}
}

func TestAJSONArrayIsRead(t *testing.T) {
	array := "[" + strings.ReplaceAll(strings.TrimSpace(sample(t, "members.jsonl")), "\n", ",") + "]"
	var indented bytes.Buffer
	if err := json.Indent(&indented, []byte(array), "", "  "); err != nil {
		t.Fatal(err)
	}
	wantMembers(t, "on one line", array)
	wantMembers(t, "indented", "\ufeff\r\n"+indented.String())
	wantMembers(t, "indented objects in a row", strings.ReplaceAll(strings.Trim(indented.String(), "[]"), "},", "}"))

	const good = anaObject + "}"
	if rows, err := importfile.Read(strings.NewReader("[" + strings.Repeat(good+",", 2000) + good + "]")); len(rows) != 2001 {
		t.Errorf("a long line: %d rows, %v", len(rows), err)
	}
	for file, want := range map[string]string{
		"[\n" + good + ",\n\n" + anaObject + ",\n\"role\":\"boss\"}]": "line 4: role",
		"[" + good + "," + good + ",7]":                               "line 3: is not one whole JSON object",
		"[" + good + ",\n" + good:                                     "cut off",
		"[" + good + "]\n[" + good + "]":                              "after the end",
		`{"users":[` + good + `]}`:                                    "top level",
	} {
		if _, err := importfile.Read(strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", file, err, want)
		}
	}
}

func TestATimestampSaysThatTheAddressIsVerified(t *testing.T) {
	for value, want := range map[string]bool{
		"2024-03-01T10:00:00.000Z": true, "2024-03-01 10:00:00.123456+00": true, "2024-03-01": true, "3/1/2024 10:00": true,
		"1709287200": true, "1709287200000": true,
		"0001-01-01T00:00:00Z": false, "0000-00-00 00:00:00": false, "1970-01-01 00:00:00": false, "NULL": false,
	} {
		if rows, err := importfile.Read(strings.NewReader(anaWith("email_verified", value))); err != nil || rows[0].EmailVerified != want {
			t.Errorf("%s: %+v, %v", value, rows, err)
		}
	}
	for _, file := range []string{anaWith("email_verified", "2124-01-01"), anaWith("email_verified", "2024-13-45"), anaWith("is_active", "2024-03-01")} {
		if _, err := importfile.Read(strings.NewReader(file)); err == nil {
			t.Errorf("%q was read", file)
		}
	}
}

func TestAMixedCaseTOTPSecretIsRefusedWithAHint(t *testing.T) {
	for _, secret := range []string{"hT4kPq2ZxWm7RbVc3NdY", "hT4kPq0ZxWm9RbVc1NdY"} {
		if _, err := importfile.Read(strings.NewReader(anaWith("totp_secret", secret))); err == nil || !strings.Contains(err.Error(), "raw bytes") {
			t.Errorf("%s: %v", secret, err)
		}
	}
}
