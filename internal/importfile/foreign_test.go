package importfile_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/gatebook/gatebook/internal/importfile"
	"github.com/gatebook/gatebook/internal/password"
)

const (
	uuidStart = "7c1f0b52-3d4e-4a6b-8c9d-00000000000"
	// sampleTOTP is the base32 of hT4kPq2ZxWm7RbVc3NdY.
	sampleTOTP = "NBKDI22QOEZFU6CXNU3VEYSWMMZU4ZCZ"
)

var exports = []struct {
	files  string
	people string
}{
	{"auth0.ndjson auth0-hashes.ndjson", auth0People},
	{"auth0.csv auth0-hashes.ndjson", auth0People},
	{"auth0-hashes.ndjson", "auth0|65e1a1 Ana verified password; auth0|bo Bo password"},
	{"clerk.csv", "user_2ana Ana Müller verified password totp; user_2bo Bo password; user_2cy Cy, Jr. verified password; user_2di Di verified password"},
	{"supabase.csv supabase-factors.csv supabase-identities.csv", keptUUIDs},
	{"supabase.json supabase-factors.csv supabase-identities.csv", keptUUIDs},
	{"firebase.json", firebasePeople},
	{"firebase.csv", firebasePeople},
	{"keycloak.json", strings.Replace(keptUUIDs, "totp", "totp in Zenith", 1)},
	{"django.json", "1 Ana Müller verified password totp; 2 Bo banned password; 3 Di password; 4 Ed password; 5 Flo password; 6 Gus password; 7 Cy google"},
}

const (
	auth0People    = "auth0|65e1a1 Ana Müller verified password; auth0|bo Bo banned password; google-oauth2|108234567890123456789 Cy, Jr. verified google"
	firebasePeople = "anaUid1 Ana Müller verified password; boUid2 Bo banned password; cyUid3 Cy, Jr. verified google"
	keptUUIDs      = uuidStart + "1 Ana Müller verified password totp; " + uuidStart + "2 Bo banned password; " + uuidStart + "3 Cy, Jr. verified google"
)

// export returns the first file's text, and the options that read it with the others.
func export(t *testing.T, files string) (string, importfile.Foreign) {
	names := strings.Fields(files)
	f := importfile.Foreign{From: names[0][:strings.IndexAny(names[0], ".-")], Placement: importfile.Placement{Org: "Acme"}, With: map[string]io.Reader{}}
	for _, name := range names[1:] {
		f.With[name] = strings.NewReader(sample(t, "foreign/"+name))
	}
	var err error
	if f.Firebase, err = importfile.ReadFirebaseParameters(strings.NewReader(sample(t, "foreign/firebase-config.txt"))); err != nil {
		t.Fatal(err)
	}
	return sample(t, "foreign/"+names[0]), f
}

func describe(rows []importfile.Row) string {
	var people []string
	for _, r := range rows {
		text := r.ExternalID + " " + r.Name
		for i, is := range []bool{r.EmailVerified, !r.IsActive, r.PasswordHash != "", r.TOTPSecret == sampleTOTP, r.GoogleSub == "108234567890123456789", r.OrgName != "Acme"} {
			if is {
				text += " " + []string{"verified", "banned", "password", "totp", "google", "in " + r.OrgName}[i]
			}
		}
		people = append(people, text)
	}
	return strings.Join(people, "; ")
}

func TestEachSystemsExportIsRead(t *testing.T) {
	hasher, checked := password.New(1, 0), map[string]bool{"": true}
	for _, e := range exports {
		text, f := export(t, e.files)
		file, err := f.Parse(strings.NewReader(text))
		if got := describe(file.Rows); err != nil || got != e.people {
			t.Errorf("%s: %v\n got %s\nwant %s", e.files, err, got, e.people)
		}
		for _, row := range file.Rows {
			if checked[row.PasswordHash] {
				continue
			}
			checked[row.PasswordHash] = true
			if match, _, err := hasher.Verify(t.Context(), row.PasswordHash, "Correct-horse-1"); !match {
				t.Errorf("%s: the password of %s does not match: %v", e.files, row.Email, err)
			}
		}
	}
}

func TestAnExportSavedInAnotherWayIsReadAlikeOrRefused(t *testing.T) {
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	replacing := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	variants := map[string]struct {
		change   func(string) string
		mustRead bool
	}{
		"BOM":              {func(s string) string { return "\ufeff" + s }, true},
		"CRLF":             {replacing("\n", "\r\n"), true},
		"CR":               {replacing("\n", "\r"), true},
		"blank lines":      {replacing("\n", "\n\n"), true},
		"no last line end": {strings.TrimSpace, true},
		"UTF-16":           {func(s string) string { s, _ = utf16.NewEncoder().String(s); return s }, true},
		"indented": {func(s string) string {
			var b bytes.Buffer
			_ = json.Indent(&b, []byte(s), "", "\t")
			return map[bool]string{true: b.String(), false: s}[b.Len() > 0]
		}, true},
		"Windows-1252": {func(s string) string { s, _ = charmap.Windows1252.NewEncoder().String(s); return s }, false},
		"title":        {func(s string) string { return "Our users\n\n" + s }, false},
		"semicolons":   {replacing(", Jr", ", Jr", `Cy,"`, `Cy,"`, `"",""`, `"",""`, `"", ""`, `"", ""`, `true,"tier`, `true,"tier`, ",", ";"), false},
		"TRUE":         {replacing(",true", ",TRUE", ",false", ",FALSE"), true},
		"WAHR":         {replacing(",true", ",WAHR", ",false", ",FALSCH"), false},
		"local dates":  {replacing("2124-01-01 00:00:00+00", "01.01.2124 00:00", "2020-01-01 00:00:00+00", "1/1/2020"), true},
		"rounded ids":  {replacing(",108234567890123456789,", ",1.08235E+20,"), false},
		"joined":       {func(s string) string { return s + s }, false},
		"cut off":      {func(s string) string { return s[:len(s)-25] }, false},
	}
	for _, e := range exports {
		read := func(change func(string) string) ([]importfile.Row, error) {
			text, f := export(t, e.files)
			file, err := f.Parse(strings.NewReader(change(text)))
			for i := range file.Rows {
				file.Rows[i].Line = 0
			}
			return file.Rows, err
		}
		want, _ := read(strings.Clone)
		for name, v := range variants {
			if got, err := read(v.change); err != nil && v.mustRead || err == nil && !reflect.DeepEqual(got, want) {
				t.Errorf("%s, %s: %s, %v", e.files, name, describe(got), err)
			}
		}
	}
}

func TestBrokenJSONIsRefusedWithTheLineOfTheFault(t *testing.T) {
	const first = "{\"users\": [\n{\"localId\": \"a\", \"email\": \"ana@example.com\"},\n"
	for rest, want := range map[string]string{
		"{\"localId\":\n\"b\",}]}": "broken or cut off in line 4", "{\"localId\"": "broken or cut off in line 3", "7]}": "other than a record after line 2",
	} {
		if _, err := (importfile.Foreign{From: "firebase"}).Parse(strings.NewReader(first + rest)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", rest, err, want)
		}
	}
}

func TestAFileOfAnotherKindIsRefusedWithTheLikelySystem(t *testing.T) {
	for _, e := range exports {
		text, f := export(t, strings.Fields(e.files)[0])
		right := f.From
		for _, f.From = range importfile.Systems {
			if _, err := f.Parse(strings.NewReader(text)); f.From != right && !strings.Contains(fmt.Sprint(err), "try --from "+right) {
				t.Errorf("%s as %s: %v", e.files, f.From, err)
			}
			if _, err := f.Parse(strings.NewReader(sample(t, "members.csv"))); !strings.Contains(fmt.Sprint(err), "leave out --from") {
				t.Errorf("our own columns as %s: %v", f.From, err)
			}
		}
	}
}

func TestWhatBearsOnAccessIsNeverDroppedSilently(t *testing.T) {
	for _, c := range []struct{ file, old, new, refusal, drop, ban, then string }{
		{"keycloak.json", `\"digits\":6`, `\"digits\":8`, "--drop mfa", "mfa", "", "so the account has none"},
		{"keycloak.json", `"type": "otp"`, `"type": "webauthn"`, "--drop mfa", "mfa", "", "webauthn"},
		{"keycloak.json", `\"hashIterations\":1000`, `\"hashIterations\":9000000`, "limit", "passwords", "", "has to reset it"},
		{"django.json", `"step": 30`, `"step": 60`, "--drop mfa", "mfa", "", "30 s"},
		{"django.json", `"pbkdf2_sha1$`, `"md5$`, "unsupported hash", "passwords", "", "has to reset it"},
		{"clerk.csv", ",bcrypt", ",phpass", "password_hasher", "passwords", "", "has to reset it"},
		{"auth0.ndjson", `"name":"Ana`, `"multifactor":["guardian"],"name":"Ana`, "--drop mfa", "mfa", "", "multifactor"},
		{"auth0.ndjson", `"name":"Ana`, `"app_metadata":{"suspended":true},"name":"Ana`, "--ban", "", "app_metadata.suspended", "Müller verified banned"},
		{"auth0.ndjson", "bo@example.com", "ANA@example.com", "same address", "addresses", "", "Müller verified banned"},
		{"auth0.ndjson", `"blocked":true`, `"blocked":true,"blocked":false`, "twice", "", "", ""},
		{"firebase.csv", "==,,,", "==,,https://example.com/a,b.png,", "export as JSON", "", "", ""},
	} {
		text, f := export(t, c.file)
		text = strings.Replace(text, c.old, c.new, 1)
		if _, err := f.Parse(strings.NewReader(text)); !strings.Contains(fmt.Sprint(err), c.refusal) {
			t.Errorf("%s with %s: got %v, want %s", c.file, c.new, err, c.refusal)
		}
		f.Drop, f.Ban = strings.Fields(c.drop), strings.Fields(c.ban)
		if file, err := f.Parse(strings.NewReader(text)); c.then != "" && (err != nil || !strings.Contains(fmt.Sprint(describe(file.Rows), file.Notes), c.then)) {
			t.Errorf("%s with %s, accepted: %v, %v", c.file, c.new, file.Notes, err)
		}
	}
}
