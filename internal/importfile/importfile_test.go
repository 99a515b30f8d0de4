package importfile_test

import (
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/uuid"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/importfile"
)

const (
	argonHash  = "$argon2id$v=19$m=19456,t=2,p=1$c29tZXNhbHRzb21lc2FsdA$MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3ODlhYmNkZWY"
	bcryptHash = "$2b$10$abcdefghijklmnopqrstuuABCDEFGHIJKLMNOPQRSTUVWXYZ01232"
	totpSecret = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP"
)

// members is what both files in testdata hold.
var members = []importfile.Row{
	{
		Email: "ana@example.com", Name: "Ana Lima", OrgName: "Café Zürich", ID: uuid.MustParse("6f1c2f0e-3b7a-4c55-9d0e-8a1b2c3d4e5f"),
		Role: domain.Admin, IsOrgOwner: true, Plan: "team", IsActive: true, EmailVerified: true, Department: "Research, Europe",
		LinkedEntityID: "00417", PasswordHash: argonHash, GoogleSub: "108234567890123456789", TOTPSecret: totpSecret,
	},
	{Email: "bo+ops@example.com", Name: `Björn "Bo" O’Neil`, OrgName: "Café Zürich", Role: domain.Member, PasswordHash: bcryptHash},
	{Email: "cy@example.org", Name: "Cy", OrgID: uuid.MustParse("0b9d7c1a-52e4-4f60-8a37-91c2d3e4f5a6"), IsActive: true},
}

func sample(t testing.TB, name string) string {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func wantMembers(t *testing.T, name, file string) {
	t.Helper()
	rows, err := importfile.Read(iotest.OneByteReader(strings.NewReader(file)))
	for i := range rows {
		rows[i].Line = 0
	}
	if err != nil || !reflect.DeepEqual(rows, members) {
		t.Errorf("%s: %v\n%+v", name, err, rows)
	}
}

func TestEncodingsAndLineEndsChangeNothing(t *testing.T) {
	for _, format := range []string{"members.csv", "members.jsonl"} {
		for name, e := range map[string]encoding.Encoding{
			"UTF-8": unicode.UTF8, "UTF-8 with BOM": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
			"UTF-16LE":             unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
			"UTF-16BE":             unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
			"UTF-16LE without BOM": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
			"UTF-16BE without BOM": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
			"UTF-32LE":             utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
			"UTF-32BE":             utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		} {
			for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n \n"} {
				file, err := e.NewEncoder().String(strings.ReplaceAll(strings.TrimSpace(sample(t, format)), "\n", end))
				if err != nil {
					t.Fatal(err)
				}
				wantMembers(t, format+" in "+name, file)
			}
		}
	}
}

func TestSpreadsheetHabitsChangeNothing(t *testing.T) {
	clean := sample(t, "members.csv")
	header, _, _ := strings.Cut(clean, "\n")
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	separated := func(by string) string { return replace(", E", ", E", ",t=2,p=1", ",t=2,p=1", ",", by) }
	for name, file := range map[string]string{
		"semicolons":        separated(";"),
		"tabs":              separated("\t"),
		"spaces":            separated(" , "),
		"sep line":          "sep=~\n" + separated("~"),
		"title":             "Export of name, email, role\n\nby ops@example.com,,,\n" + clean,
		"blank rows":        replace("\n", "\n,,,\n\n"),
		"headings":          replace("email,name,org_name,org_id", `E-Mail, NAME ,"Org Name",orgId`),
		"booleans":          replace("true,team,true,true", "TRUE,team,Yes,1", "false,,false,false", "0,,no,F"),
		"case and padding":  replace("ana@example.com", " Ana@Example.COM ", "admin", "Admin", totpSecret, strings.ToLower(totpSecret)),
		"decomposed":        replace("é", "e\u0301"),
		"bare quotes":       replace(`"Björn ""Bo"" O’Neil"`, `Björn "Bo" O’Neil`),
		"numbers as text":   replace("00417", `="00417"`, "108234567890123456789", "'108234567890123456789"),
		"nulls":             replace("Cy,,", "Cy,NULL,", "a6,,", `a6,\N,`),
		"trailing cells":    replace("\n", ",,\n"),
		"other column":      replace("totp_secret\n", "totp_secret,notes\n", "\n", ",\"two\nlines\"\n"),
		"skipped column":    replace("totp_secret\n", "totp_secret,skip_status\n", "\n", ",old\n"),
		"row numbers":       "," + replace("\nana", "\n0,ana", "\nbo", "\n1,bo", "\ncy", "\n2,cy"),
		"two files, joined": replace("\ncy", "\n\ufeff"+header+"\ncy") + "\x1a",
	} {
		wantMembers(t, name, file)
	}
	wantMembers(t, "JSON with a numeric sub and other keys", strings.NewReplacer(
		`"108234567890123456789"`, `108234567890123456789`, `"org_name"`, `"orgName"`, "é", `\u00e9`,
		`"Cy"`, `"Cy", "role": null, "tags": {"email": [1]}`).Replace(sample(t, "members.jsonl")))
}

func TestEveryBadRowIsListedBesideTheGoodOnes(t *testing.T) {
	rows, err := importfile.Read(strings.NewReader("Members\r\n\r\nOrg Name,name,email,role,notes\r\n" +
		"Acme,Ana,ana@example.com,,\"two\r\nlines\"\r\nAcme,,nobody,boss,\r\n\r\nAcme,Bo,bo@example.com,,\r\nA,Cy,cy@example.com,,"))
	if len(rows) != 2 || rows[0].Line != 4 || rows[1].Line != 8 || rows[1].Name != "Bo" {
		t.Errorf("rows = %+v", rows)
	}
	want := "line 6: email: must be an email address; name is missing; role: must be admin, manager or member\n" +
		"line 9: org_name: must have at least 2 characters"
	if _, ok := errors.AsType[*importfile.BadRows](err); !ok || err.Error() != want {
		t.Errorf("got %v", err)
	}
}

func TestAmbiguousInputGetsItsLineAndCause(t *testing.T) {
	const header, row = "email,name,org_name", "\nana@example.com,Ana,Acme"
	const object = `{"email":"ana@example.com","name":"Ana","org_name":"Acme"`
	with := func(column, value string) string { return header + "," + column + row + "," + value }
	for _, c := range []struct {
		file  string
		line  int
		cause string
	}{
		{row, 2, "needs a header"},
		{"Title\nemail,name" + row, 2, "no column org_name or org_id"},
		{row + "\n" + header, 2, "above the header"},
		{with("E-mail", "x"), 1, "email is given twice"},
		{with("pasword_hash", bcryptHash), 1, "rename it to password_hash"},
		{with("roel", "admin"), 1, "rename it to role"},
		{with("is_actve", "true"), 1, "rename it to is_active"},
		{with("", "admin"), 2, "no heading"},
		{header + row + ", Inc.", 2, "has 4 cells"},
		{header + ",role" + row, 2, "has 3 cells"},
		{with("role", `"admin`) + row, 2, "not closed"},
		{with("role", `"ad"min`), 2, "after a closing quote"},
		{with("google_sub", "1.08E+20"), 2, "lost digits"},
		{with("google_sub", `"108,234,567"`), 2, "lost digits"},
		{with("google_sub", "108234567890123000000"), 2, "rounded"},
		{with("google_sub", "#N/A"), 2, "placeholder"},
		{with("google_sub", "ana@gmail.com"), 2, "sub claim"},
		{with("linked_entity_id", "1.2E+17"), 2, "lost digits"},
		{with("is_active", totpSecret), 2, "true or false"},
		{with("id", "17"), 2, "UUID"},
		{with("org_id", uuid.Nil.String()), 2, "UUID"},
		{with("password_hash", bcryptHash[:40]), 2, "password_hash"},
		{with("password_hash", strings.Replace(bcryptHash, "$10$", "$31$", 1)), 2, "cost"},
		{with("totp_secret", totpSecret+"!"), 2, "base32"},
		{with("department", "a\x00b"), 2, "control"},
		{with("department", "Caf\ufffd"), 2, "lost in a change of encoding"},
		{with("department", "Caf\xe9") + row + ",Café", 2, "unlike the rest"},
		{with("department", "\xc8\xe2\xe0\xed"), 2, "does not look like Windows-1252"},
		{with("department", "Caf\x8e"), 2, "does not look like Windows-1252"},
		{header + row + "\n" + strings.Repeat("x", importfile.MaxLineLength+1), 3, "longer than 64 KiB"},
		{object + `,"email":"bo@example.com"}`, 1, "email is given twice"},
		{object + `,"password":"` + totpSecret + `"}`, 1, "rename it to password_hash"},
		{object + `,"department":true}`, 1, "wrong JSON type"},
		{object + `,"google_sub":1.08e20}`, 1, "lost digits"},
		{object + "}\nnull", 2, "JSON object"},
		{object + "}" + object + "}", 1, "JSON object"},
	} {
		rows, err := importfile.Read(strings.NewReader(c.file))
		bad, ok := errors.AsType[*importfile.BadRows](err)
		if !ok || len(bad.Problems) != 1 || bad.Problems[0].Line != c.line || !strings.Contains(bad.Problems[0].Cause, c.cause) {
			t.Errorf("%.120q: got %v, want line %d: %s", c.file, err, c.line, c.cause)
			continue
		}
		if strings.Contains(err.Error(), totpSecret[:8]) || strings.Contains(err.Error(), bcryptHash[7:15]) {
			t.Errorf("a secret is quoted: %v", err)
		}
		if len(rows) > 0 && rows[0].Line == c.line {
			t.Errorf("%.120q: the bad row was returned", c.file)
		}
	}
}
