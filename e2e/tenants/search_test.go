package tenants

import (
	"net/url"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/seed"
	"github.com/gatebook/gatebook/projections/users"
)

func TestTheSearchIndexFindsWhatAScanFindsAndIsNeverStale(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	search := func(text string) *apitest.Response {
		return n.Call("GET", "/api/v1/admin/users?search="+url.QueryEscape(text), nil, apitest.Bearer(apitest.OperatorRead)).Want(200)
	}
	index := func() {
		for indexer, more := (&users.Indexer{Pool: n.Pool, From: 10}), true; more; {
			var err error
			if more, err = indexer.Step(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
	}
	named := map[string]*apitest.Person{}
	for i, name := range []string{"Jürgen Öz", "Rene\u0301e Işık", "李明", "100% a_b"} {
		named[name] = n.Register(string(rune('a'+i))+"@corp.test", "Org")
		named[name].Call("PUT", "me", apitest.JSON{"name": name}).Want(200)
	}
	if err := seed.People(t.Context(), n.Store, 1200); err != nil {
		t.Fatal(err)
	}
	scanned := map[string]string{}
	for text, total := range map[string]string{
		"JÜRG": "1", "jurg": "0", "renée": "1", "IŞIK": "1", "李明": "1", "明": "1", "0% a_": "1", "%": "1", "@corp.": "4", "qzqz": "0", "1199": "1",
	} {
		scanned[text] = search(text).WantFields("total", total).Text("users")
	}
	search("@").WantFields("total", "1204", "total_is_capped", "false")

	index()
	for text, found := range scanned {
		search(text).WantFields("users", found, "total_is_capped", "false")
	}
	search("@").WantFields("total", "1000", "total_is_capped", "true", "users.0.email", "a@corp.test")

	named["李明"].Call("PUT", "me", apitest.JSON{"name": "Zebulon"}).Want(200)
	named["Jürgen Öz"].Call("DELETE", "me", nil).Want(200)
	for range 2 {
		search("zebul").WantFields("total", "1")
		search("李明").WantFields("total", "0")
		search("jürg").WantFields("total", "0")
		index()
	}
	var rows int
	if err := n.Pool.QueryRow(t.Context(), `SELECT count(*) FROM user_search`).Scan(&rows); err != nil || rows != 1203 {
		t.Errorf("the index has %d rows after an erasure, error %v", rows, err)
	}
}
