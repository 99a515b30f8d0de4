package importfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/importfile"
	"github.com/gatebook/gatebook/internal/testing/needs"
)

// endless repeats its text for ever.
type endless struct {
	text string
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.read%len(e.text):])
	e.read += n
	return n, nil
}

func TestOtherKindsOfFileAreNamed(t *testing.T) {
	for file, want := range map[string]string{
		"": "no rows", "email,name,org_id\n": "no rows", "PK\x03\x04": "save the sheet as CSV",
		"\x1f\x8b\x08": "compressed", "[\n]": "no rows",
	} {
		if _, err := importfile.Read(strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", file, err)
		}
	}
}

func TestEndlessInputIsRefused(t *testing.T) {
	needs.Seconds(t)
	for name, text := range map[string]string{"bytes": strings.Repeat(" ", 60_000) + "\n", "rows": "x\n"} {
		rows, err := importfile.Read(io.MultiReader(strings.NewReader("email,name,org_name\n"), &endless{text: text}))
		if !errors.Is(err, importfile.ErrTooLarge) || rows != nil {
			t.Errorf("endless %s: %d rows, %.100v", name, len(rows), err)
		}
	}
	line := &endless{text: "a long line "}
	if _, err := importfile.Read(line); err == nil || line.read > 2*importfile.MaxLineLength {
		t.Errorf("an endless line: %v after %d bytes", err, line.read)
	}
}

func TestOversizedFileIsRefusedUnread(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "members.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if err := file.Truncate(importfile.MaxFileSize + 1); err != nil {
		t.Fatal(err)
	}
	_, err = importfile.Read(file)
	if offset, _ := file.Seek(0, io.SeekCurrent); !errors.Is(err, importfile.ErrTooLarge) || offset != 0 {
		t.Errorf("%v after %d bytes", err, offset)
	}
}

func TestFailedReadGivesNoRows(t *testing.T) {
	failure := errors.New("the disk failed")
	rows, err := importfile.Read(io.MultiReader(strings.NewReader(sample(t, "members.csv")), iotest.ErrReader(failure)))
	if !errors.Is(err, failure) || rows != nil {
		t.Errorf("%d rows, %v", len(rows), err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample(f, "members.csv"))
	f.Add(sample(f, "members.jsonl"))
	f.Add("sep=;\rTitle\remail;name;org_name\ra@b.co;\"Andr\xe9\n\";=\"42\"")
	f.Add("[" + anaObject + `,"a":{"locked":[0]}},{}]`)
	f.Add("\xff\xfe{\x00}\x00")
	f.Fuzz(func(t *testing.T, file string) {
		rows, err := importfile.Read(strings.NewReader(file))
		if err == nil && len(rows) == 0 {
			t.Error("neither rows nor an error")
		}
		seen := map[int]bool{0: true}
		if bad, ok := errors.AsType[*importfile.BadRows](err); ok {
			for _, problem := range bad.Problems {
				if seen[problem.Line] || problem.Cause == "" {
					t.Errorf("problem %+v", problem)
				}
				seen[problem.Line] = true
			}
		}
		for _, row := range rows {
			text := string(row.Email) + row.Name + row.OrgName + row.Plan + row.Department + row.LinkedEntityID + row.PasswordHash + row.GoogleSub
			if seen[row.Line] || row.Email == "" || row.Name == "" || row.OrgName == "" && row.OrgID == domain.None ||
				!utf8.ValidString(text) || strings.ContainsAny(text, "\x00\r\n\ufffd") {
				t.Errorf("row %+v", row)
			}
			seen[row.Line] = true
		}
	})
}

func BenchmarkRead100000Rows(b *testing.B) {
	csv, jsonl := strings.SplitAfter(sample(b, "members.csv"), "\n"), strings.SplitAfter(sample(b, "members.jsonl"), "\n")
	for name, file := range map[string]string{"CSV": csv[0] + strings.Repeat(csv[1], 100_000), "JSONLines": strings.Repeat(jsonl[0], 100_000)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := importfile.Read(strings.NewReader(file)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
