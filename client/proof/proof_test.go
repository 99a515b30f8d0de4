package proof

import (
	"archive/zip"
	"bytes"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"
)

const (
	installation = "example.com/gatebook/a"
	acme         = installation + "/org/acme"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type service struct {
	signer note.Signer
	key    Key
}

func newService() service {
	secret, public, _ := note.GenerateKey(rand.Reader, installation)
	return service{must(note.NewSigner(secret)), must(ParseKey(public))}
}

func (s service) signTree(origin string, tree *edge) string {
	return string(must(note.Sign(&note.Note{Text: fmt.Sprintf("%s\n%d\n%s\n", origin, tree.size, must(tlog.TreeHash(tree.size, tree)))}, s.signer)))
}

func (s service) sign(origin string, leaves []string) string {
	var tree edge
	for _, leaf := range leaves {
		_ = tree.add([]byte(leaf))
	}
	return s.signTree(origin, &tree)
}

var start = time.Date(2026, 3, 3, 12, 0, 0, 0, time.UTC)

func eventAt(position int, kind, data string) string {
	return fmt.Sprintf(`{"specversion":"1.0","id":"2083ae66-eea5-56bc-ad45-f7ff5f7b6499","source":"/gatebook","type":%q,"subject":"f23c7525-1e42-566f-87c6-ead6c5116857",`+
		`"time":%q,"datacontenttype":"application/json","dataversion":1,"position":"%d","epoch":1,"hash":"%064x","orgid":"acme","data":{%s}}`,
		kind, start.Add(time.Duration(position)*time.Second).Format(time.RFC3339), position, position, data)
}

var history = []string{
	eventAt(10, "org.created", `"owner_id":"ana"`),
	eventAt(11, "org.member_added", `"user_id":"ana","role":"admin"`),
	eventAt(20, "org.member_added", `"user_id":"bo","role":"member"`),
	eventAt(30, "org.member_roles_changed", `"user_id":"bo","roles":["a","b"]`),
	eventAt(35, "app.org.deleted", `"roles":7`),
	eventAt(40, "org.role_withdrawn", `"slug":"a"`),
	eventAt(50, "org.member_removed", `"user_id":"bo"`),
	eventAt(60, "org.member_added", `"user_id":"bo","role":"manager"`),
	eventAt(70, "org.ownership_transferred", `"previous_owner_id":"ana"`),
	eventAt(80, "org.deleted", ``),
}

type files map[string]string

func (s service) bundle(events []string) files {
	return files{
		"events.jsonl": strings.Join(events, "\n") + "\n", "checkpoint": s.sign(acme, events), "README.txt": "Read me",
		"names.json": `{"org":{"id":"acme","name":"Acme"},"people":{"ana":{"name":"Ana","email":"ana@example.com"},"bo":{}}}`,
	}
}

func (f files) with(name, content string) files {
	f = maps.Clone(f)
	f[name] = content
	return f
}

func (f files) withEvents(events ...string) files {
	return f.with("events.jsonl", strings.Join(events, "\n"))
}

func (f files) zipped(more ...func(*zip.Writer)) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		must(io.WriteString(must(w.CreateHeader(&zip.FileHeader{Name: name})), f[name]))
	}
	for _, add := range more {
		add(w)
	}
	must(0, w.Close())
	return out.Bytes()
}

func check(t testing.TB, zipped []byte, key Key, o Options) (*Report, error) {
	b, err := ReadBundle(bytes.NewReader(zipped), int64(len(zipped)))
	if err != nil {
		return nil, err
	}
	return b.Check(t.Context(), key, o)
}

// The leaves and roots are the reference values of Certificate Transparency's tree.
func TestTheKnownRootsOfRFC6962(t *testing.T) {
	var tree edge
	has := func(root string) {
		if !tree.has([32]byte(must(hex.DecodeString(root)))) {
			t.Errorf("%d leaves do not give %s", tree.size, root)
		}
	}
	has("e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855")
	for _, known := range [][2]string{
		{"", "6e340b9cffb37a989ca544e6bb780a2c78901d3fb33738768511a30617afa01d"},
		{"00", "fac54203e7cc696cf0dfcb42c92a1d9dbaf70ad9e621f4bd8d98662f00e3c125"},
		{"10", "aeb6bcfe274b70a14fb067a5e5578264db0fa9b51af5e0ba159158f329e06e77"},
		{"2021", "d37ee418976dd95753c1c73862b9398fa2a2cf9b4ff0fdfe8b30cd95209614b7"},
		{"3031", "4e3bbb1f7b478dcfe71fb631631519a3bca12c9aefca1612bfce4c13a86264d4"},
		{"40414243", "76e67dadbcdf1e10e1b74ddc608abd2f98dfb16fbce75277b5232a127f2087ef"},
		{"5051525354555657", "ddb89be403809e325750d3d263cd78929c2942b7942a34b77e122c9594a74c8c"},
		{"606162636465666768696a6b6c6d6e6f", "5dc9da79a70659a9ad559cb701ded9a2ab9d823aad2f4960cfe370eff4604328"},
	} {
		must(0, tree.add(must(hex.DecodeString(known[0]))))
		has(known[1])
	}
}

func TestProofsFailForAnythingElse(t *testing.T) {
	s := newService()
	open := func(leaves ...string) Checkpoint { return must(s.key.Open(s.sign(acme, leaves))) }
	b := []string{tlog.RecordHash([]byte("b")).String()}
	for i, c := range []struct{ got, want error }{
		{CheckConsistency(open("a"), open("a", "b"), b), nil},
		{CheckConsistency(open(), open("a"), nil), nil},
		{CheckConsistency(open("a"), open("a"), nil), nil},
		{CheckConsistency(open("a"), open("b"), nil), ErrFork},
		{CheckConsistency(open("x"), open("a", "b"), b), ErrFork},
		{CheckConsistency(open("a"), open("a", "b"), nil), ErrFork},
		{CheckConsistency(open("a"), open("a", "b"), []string{"?"}), ErrFork},
		{CheckConsistency(open("a"), open(), nil), ErrFork},
		{CheckConsistency(must(s.key.Open(s.sign(installation, nil))), open("a"), nil), ErrOtherLedger},
		{CheckInclusion(open("a", "b"), []byte("a"), 0, b), nil},
		{CheckInclusion(open("a", "b"), []byte("x"), 0, b), ErrNotIncluded},
		{CheckInclusion(open("a", "b"), []byte("a"), 1, b), ErrNotIncluded},
		{CheckInclusion(open("a", "b"), []byte("a"), -1, b), ErrNotIncluded},
		{CheckInclusion(open(), nil, 0, nil), ErrNotIncluded},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("case %d: got %v, want %v", i, c.got, c.want)
		}
	}
}

func TestMembersAtEachMoment(t *testing.T) {
	s := newService()
	zipped := s.bundle(history).zipped()
	const ana = "ana admin [] true Ana;"
	for position, want := range map[int64]string{
		9: "", 19: ana, 20: ana + "bo member [] false ;", 39: ana + "bo member [a b] false ;", 40: ana + "bo member [b] false ;", 50: ana,
		60: ana + "bo manager [] false ;", 70: "ana admin [] false Ana;bo manager [] false ;", 80: "", 81: "",
	} {
		for _, o := range []Options{{AsOfPosition: position}, {AsOf: start.Add(time.Duration(position) * time.Second)}} {
			r, got := must(check(t, zipped, s.key, o)), ""
			for _, m := range r.Members {
				got += fmt.Sprintf("%s %s %v %v %s;", m.UserID, m.Role, m.Roles, m.Owner, m.Name)
			}
			if got != want || r.PastEnd != (position > 80) || r.Deleted != (position >= 80) {
				t.Errorf("at %d: got %q in %+v, want %q", position, got, r, want)
			}
		}
	}
}

func TestABadBundleIsRefusedWithItsCause(t *testing.T) {
	s := newService()
	good, last := s.bundle(history), len(history)-1
	since := func(origin string, events ...string) Options {
		return Options{Since: new(must(s.key.Open(s.sign(origin, events))))}
	}
	stating := func(size uint64) func(*zip.Writer) {
		return func(w *zip.Writer) {
			must(io.WriteString(must(w.CreateRaw(&zip.FileHeader{Name: "events.jsonl", CompressedSize64: 4, UncompressedSize64: size})), "four"))
		}
	}
	withoutEvents, many := maps.Clone(good), maps.Clone(good)
	delete(withoutEvents, "events.jsonl")
	for i := range 30_000 {
		many[fmt.Sprint(i)] = ""
	}
	for i, c := range []struct {
		zipped []byte
		o      Options
		kind   error
		says   string
	}{
		{nil, Options{}, ErrDamaged, "not a ZIP"},
		{[]byte("<html>"), Options{}, ErrDamaged, "not a ZIP"},
		{good.zipped()[:900], Options{}, ErrDamaged, "cut off"},
		{bytes.Replace(good.zipped(), []byte("Ana"), []byte("Eve"), 1), Options{}, ErrDamaged, "names.json cannot be read"},
		{withoutEvents.zipped(), Options{}, ErrDamaged, "lacks the file events.jsonl"},
		{withoutEvents.zipped(stating(2)), Options{}, ErrDamaged, "events.jsonl cannot be read"},
		{withoutEvents.zipped(stating(DefaultMaxSize)), Options{}, ErrTooLarge, "4096 MiB"},
		{withoutEvents.zipped(stating(1<<64 - 1)), Options{}, ErrTooLarge, "4096 MiB"},
		{good.zipped(), Options{MaxSize: 1000}, ErrTooLarge, "would unpack"},
		{many.zipped(), Options{}, ErrTooLarge, "thousands of files"},
		{good.zipped(stating(4)), Options{}, ErrDamaged, "events.jsonl twice"},
		{good.with(`copy\Events.JSONL`, "").zipped(), Options{}, ErrDamaged, "events.jsonl twice"},
		{good.withEvents(history[:last]...).zipped(), Options{}, ErrDamaged, "it has 9 events, and 10 were signed"},
		{good.withEvents(append(history[:last+1:last+1], history[1])...).zipped(), Options{}, ErrDamaged, "more events"},
		{good.withEvents(append(history[1:len(history):len(history)], history[0])...).zipped(), Options{}, ErrDamaged, "changed, replaced or moved"},
		{good.with("events.jsonl", strings.Replace(good["events.jsonl"], `"member"`, `"admin"`, 1)).zipped(), Options{}, ErrDamaged, "changed, replaced or moved"},
		{good.withEvents(strings.Repeat("x", maxEventSize+1)).zipped(), Options{}, ErrDamaged, "too long"},
		{good.with("checkpoint", strings.Replace(good["checkpoint"], "\n10\n", "\n9\n", 1)).zipped(), Options{}, ErrNotSigned, "changed after"},
		{newService().bundle(history).zipped(), Options{}, ErrNotSigned, "another installation"},
		{good.with("checkpoint", s.sign(installation, history)).zipped(), Options{}, ErrOtherLedger, "whole installation"},
		{good.with("checkpoint", s.sign("elsewhere/org/acme", history)).zipped(), Options{}, ErrOtherLedger, "elsewhere"},
		{good.with("checkpoint", s.sign(installation+"/org/bolt", history)).zipped(), Options{}, ErrOtherLedger, "position 10 is not of"},
		{s.bundle([]string{history[0], strings.Replace(history[1], "acme", "bolt", 1)}).zipped(), Options{AsOfPosition: 1}, ErrOtherLedger, "position 11 is not of"},
		{s.bundle([]string{history[1], history[0]}).zipped(), Options{}, ErrDamaged, "out of order"},
		{good.with("names.json", `{"org":{"id":"bolt"}}`).zipped(), Options{}, ErrOtherLedger, "names.json"},
		{good.with("names.json", `{"people":{"ana":{"name":"`+strings.Repeat("a", 1<<20)+`"}}}`).zipped(), Options{}, ErrDamaged, "names.json"},
		{good.with("names.json", `{"people":{`).zipped(), Options{}, ErrDamaged, "names.json"},
		{good.zipped(), Options{OrgID: "bolt"}, ErrOtherLedger, `not of "bolt"`},
		{good.zipped(), since(installation+"/org/bolt", history[0]), ErrOtherLedger, "bolt"},
		{good.zipped(), since(acme, history[0], history[2]), ErrFork, "first 2 events"},
		{s.bundle(history[:2]).zipped(), since(acme, history...), ErrFork, "it has 2 events"},
	} {
		if _, err := check(t, c.zipped, s.key, c.o); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("case %d: got %v, want %v with %q", i, err, c.kind, c.says)
		}
	}
	for size := range len(history) + 1 {
		must(check(t, good.zipped(), s.key, since(acme, history[:size]...)))
	}
}

func TestABundleSurvivesBeingSavedAgain(t *testing.T) {
	s, folder := newService(), t.TempDir()
	key := must(ParseKey("\ufeff" + s.key.String() + "\r\n"))
	again := files{"evidence/": "", "__MACOSX/evidence/._checkpoint": "?", "evidence/.DS_Store": "?", "evidence/notes.txt": "Mine"}
	for name, content := range s.bundle(history) {
		again["evidence/"+name] = "\ufeff" + strings.ReplaceAll(content, "\n", "\r\n") + "\r\n"
		must(0, os.WriteFile(filepath.Join(folder, name), []byte(strings.TrimSpace(content)), 0o600))
	}
	if r := must(check(t, again.zipped(), key, Options{})); r.OrgName != "Acme" || !slices.Equal(r.OtherFiles, []string{"evidence/notes.txt"}) {
		t.Errorf("got %+v", r)
	}
	b := must(OpenBundle(folder))
	defer b.Close()
	must(b.Check(t.Context(), key, Options{}))
}

// BenchmarkAMillionEvents has 100,000 members.
func BenchmarkAMillionEvents(b *testing.B) {
	s, name := newService(), filepath.Join(b.TempDir(), "evidence.zip")
	out := must(os.Create(name))
	w, tree := zip.NewWriter(out), &edge{}
	events := must(w.Create("events.jsonl"))
	for i := 1; i <= 1_000_000; i++ {
		line := eventAt(i, "app.invoice.exported", "")
		if i%10 == 0 {
			line = eventAt(i, "org.member_added", fmt.Sprintf(`"user_id":"%036d","role":"member"`, i))
		}
		must(fmt.Fprintln(events, line))
		must(0, tree.add([]byte(line)))
	}
	must(io.WriteString(must(w.Create("checkpoint")), s.signTree(acme, tree)))
	must(io.WriteString(must(w.Create("names.json")), "{}"))
	must(0, errors.Join(w.Close(), out.Close()))
	for b.Loop() {
		bundle := must(OpenBundle(name))
		must(bundle.Check(b.Context(), s.key, Options{}))
		must(0, bundle.Close())
	}
}
