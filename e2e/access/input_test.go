package access

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

const (
	tooLarge    outcome = "413 BODY_TOO_LARGE"
	unsupported outcome = "415 UNSUPPORTED_MEDIA_TYPE"
	bom                 = "\ufeff"
)

func chunked(r *http.Request) { r.ContentLength, r.Body = -1, io.NopCloser(r.Body) }

func mediaType(name string) apitest.Option { return apitest.Header("Content-Type", name) }

// wantFields checks that a call is refused for exactly these fields.
func wantFields(t *testing.T, what string, r request, fields ...string) {
	t.Helper()
	answer := expect(t, r.node, what, invalid, r.send)
	var problem struct {
		Errors []struct{ Field, Message string }
	}
	_ = json.Unmarshal(answer.Body, &problem) // Any other body names no field.
	var named []string
	for _, e := range problem.Errors {
		if e.Message != "" {
			named = append(named, e.Field)
		}
	}
	if slices.Sort(named); !slices.Equal(named, slices.Sorted(slices.Values(fields))) {
		t.Errorf("%s: the errors name %q, want %q", what, named, fields)
	}
}

// eachField writes an object by hand, because an encoder would mend the value.
func eachField(fields []string, value string) string {
	return `{"` + strings.Join(fields, `":`+value+`,"`) + `":` + value + `}`
}

func TestEveryRouteRefusesABodyThatIsNoJSONObject(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t, unlimitedSeats, reachesProviders))
	bodies := map[string]string{
		"cut short": `{"name":`, "two objects": `{}{}`, "a list": `[]`, "null": `null`, "a string": `"x"`, "blank": " ",
		"a bare NUL": "{\"name\":\"a\x00\"}", "Latin-1": "{\"name\":\"\xe9\"}", "UTF-16": "\xff\xfe{\x00}\x00", "a trailing comma": `{"a":1,}`,
		"deep nesting": `{"a":` + strings.Repeat("[", 30_000) + strings.Repeat("]", 30_000) + `}`,
	}
	for _, rt := range routes(t) {
		r := w.permitted(rt)
		if rt.Method == "GET" {
			r.path += "/"
			expect(t, w.Node, rt.name+" with a trailing slash and a body to ignore", cmp.Or(rt.want, ok), r.with("{").send)
			continue
		}
		for name, body := range bodies {
			wantFields(t, rt.name+" with "+name, r.with(body), "body")
		}
		for _, name := range []string{"text/plain", "application/xml", "multipart/form-data; boundary=x", "application/jsonp", ";", ""} {
			expect(t, w.Node, rt.name+" as "+name, unsupported, r.with("{}", mediaType(name)).send)
		}
		wantOfForm := unsupported
		if slices.Contains([]string{"POST login", "POST refresh", "POST logout", "POST forgot-password", "POST reset-password"}, rt.name) {
			wantOfForm = invalid
		}
		expect(t, w.Node, rt.name+" as a broken form", wantOfForm, r.with("a=%zz", mediaType("application/x-www-form-urlencoded")).send)
		r.path += "/"
		wantFields(t, rt.name+" with a trailing slash", r.with("{"), "body")
	}
}

func TestEveryRouteNamesEveryBadField(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t, unlimitedSeats, reachesProviders))
	values := []string{
		`[1]`, `-12`, `1e999`, `"a\u0000b"`, `"Passw0rd\ud800"`, `"Passw0rd\udc00\ud800"`, `"Passw0rd\\ufffd\ud800"`,
		strings.Repeat("[", 2000) + strings.Repeat("]", 2000),
	}
	for _, rt := range routes(t) {
		if rt.body == nil {
			continue
		}
		r := w.permitted(rt)
		valid := r.body.(JSON)
		fields := slices.Collect(maps.Keys(valid))
		for _, value := range values {
			wantFields(t, rt.name+" with "+value[:min(len(value), 30)], r.with(eachField(fields, value)), fields...)
		}
		wantFields(t, rt.name+" with a BOM and a charset, chunked",
			r.with(bom+eachField(fields, "-12"), mediaType("Application/JSON; charset=UTF-8"), chunked), fields...)
		for _, field := range fields {
			one := maps.Clone(valid)
			one[field] = []int{1}
			wantFields(t, rt.name+" with a list for "+field, r.with(one), field)
		}
	}
}

func TestTextThatOnlyLooksDamagedIsKept(t *testing.T) {
	t.Parallel()
	ana := apitest.Start(t).Register("ana@example.com", "Acme")
	for sent, want := range map[string]string{
		`\ud83d\ude00`: "😀", `a\uFFFD`: "a\ufffd", "a\ufffd": "a\ufffd", `\\ud800`: `\ud800`, `\\\ufffd`: "\\\ufffd", `'; DROP TABLE users; --`: "'; DROP TABLE users; --",
	} {
		ana.Call("PUT", "me", bom+`{"unknown":[{}],"name":"`+sent+`"}`).Want(200).WantFields("name", want)
	}
}

func TestEveryRouteRefusesWhatIsTooLargeOrEncoded(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t, unlimitedSeats, reachesProviders))
	megabyte := `{"name":"` + strings.Repeat("a", 1<<20) + `"}`
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	must(zipper.Write([]byte(megabyte)))
	if err := zipper.Close(); err != nil {
		t.Fatal(err)
	}
	for _, rt := range routes(t) {
		r, large, encoded := w.permitted(rt), tooLarge, unsupported
		if rt.name == "GET verify" {
			large, encoded = ok, ok
		}
		expect(t, w.Node, rt.name+" with 1 MB", large, r.with(megabyte).send)
		expect(t, w.Node, rt.name+" with 1 MB in chunks", large, r.with(megabyte, chunked).send)
		expect(t, w.Node, rt.name+" with gzip", encoded, r.with(packed.String(), apitest.Header("Content-Encoding", "gzip")).send)
		expect(t, w.Node, rt.name+" with identity", encoded, r.with("{}", apitest.Header("Content-Encoding", "identity")).send)
		expect(t, w.Node, rt.name+" with 70 KB of cookies", "431 HEADERS_TOO_LARGE", r.with(nil, apitest.Header("Cookie", strings.Repeat("a", 70_000))).send)
	}

	rename := request{node: w.Node, method: "PUT", path: "me", token: w.people[owner].AccessToken}
	full := `{"name":"Full"}` + strings.Repeat(" ", 64<<10-len(`{"name":"Full"}`))
	expect(t, w.Node, "64 KiB", ok, rename.with(full).send)
	expect(t, w.Node, "64 KiB in chunks", ok, rename.with(full, chunked).send)
	expect(t, w.Node, "a byte more", tooLarge, rename.with(full+" ").send)
	expect(t, w.Node, "a byte more in chunks", tooLarge, rename.with(full+" ", chunked).send)
	expect(t, w.Node, "12 KB of cookies", ok, rename.with("{}", apitest.Header("Cookie", "a="+strings.Repeat("a", 12_000))).send)
}

var (
	badNumbers = []string{"x", "-1", "1.5", "99999999999999999999"}
	badTimes   = []string{"yesterday", "2026-13-01T00:00:00Z", "2026-01-01", "0000-01-01T00:00:00Z", "9999-12-31T23:59:59-23:00"}
	badIDs     = []string{"x", unknownID[1:], unknownID + "0", "urn:uuid:" + unknownID, strings.ReplaceAll(unknownID, "-", ""), "' OR 1=1"}
	badOptions = map[string][]string{
		"page[offset]": badNumbers, "page[limit]": append([]string{"0", "201"}, badNumbers...), "limit": append([]string{"0", "100000"}, badNumbers...),
		"cursor": badNumbers, "after": badNumbers, "since": badTimes, "until": badTimes, "as_of": slices.Concat(badNumbers, badTimes),
		"actor_id": badIDs, "subject_id": badIDs, "org_id": badIDs, "after_hash": {"xyz", "abcd"},
		"format": {"xml"}, "status": {"lost"}, "role": {"owner", "Admin"}, "email": {"nobody"},
	}
)

func TestEveryRouteRefusesBadIDsAndQueryValues(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t, unlimitedSeats, "IMPERSONATION=on", reachesProviders))
	for _, rt := range routes(t) {
		valid := w.permitted(rt)
		for _, option := range rt.options {
			for _, value := range append([]string{"a\x00", "\xff"}, badOptions[option]...) {
				r := valid
				r.query += "&" + url.Values{option: {value}}.Encode()
				wantFields(t, rt.name+"?"+r.query, r, option)
			}
		}
		if r := valid; len(rt.options) > 1 {
			r.query += "&" + strings.Join(rt.options, "=%00&") + "=%00"
			wantFields(t, rt.name+"?"+r.query, r, rt.options...)
		}
		parameter := strings.TrimPrefix(pathParameter.FindString(rt.Path), ":")
		if parameter == "" {
			continue
		}
		r := valid
		if parameter == "slug" || parameter == "name" {
			wantBadNamesRefused(t, rt, r)
			continue
		}
		for _, id := range append([]string{"\x00", "\xff"}, badIDs...) {
			path := strings.Replace(rt.Path, ":slug", "billing", 1)
			r.path = pathParameter.ReplaceAllLiteralString(path, url.PathEscape(id))
			wantFields(t, rt.Method+" "+r.path, r, strings.Split(strings.Join(pathParameter.FindAllString(path, -1), ""), ":")[1:]...)
		}
		for _, id := range []string{unknownID, "00000000-0000-0000-0000-000000000000", "ffffffff-ffff-ffff-ffff-ffffffffffff"} {
			r.path = pathParameter.ReplaceAllLiteralString(strings.Replace(rt.Path, ":slug", "billing", 1), id)
			if got := r.send(); got.Status != 404 {
				t.Errorf("%s %s: got %d %s, want 404", rt.Method, r.path, got.Status, got.Body)
			}
		}
	}
}

// wantBadNamesRefused is for a path that ends in a role's slug or a permission's name.
func wantBadNamesRefused(t *testing.T, rt route, r request) {
	t.Helper()
	for _, name := range []string{"\x00", "\xff", "two words", "' OR 1=1", strings.Repeat("a", 300)} {
		r.path = pathParameter.ReplaceAllLiteralString(rt.Path, url.PathEscape(name))
		if got := r.send(); got.Status != 422 && (got.Status != 404 || rt.Method == "PUT") {
			t.Errorf("%s %s: got %d %s", rt.Method, r.path, got.Status, got.Body)
		}
	}
}
