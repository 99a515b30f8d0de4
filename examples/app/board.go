package main

import (
	"encoding/json"
	"html/template"
	"log"
	"net/http"
	"strings"
	"sync"

	"github.com/gatebook/gatebook/client"
)

const maxForm = 4 << 10

var page = template.Must(template.New("").Parse(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Notices</title>
<h1>Notices</h1>
<p>Your role is {{.Role}}. <a href="{{.Gatebook}}/account">Account</a> · <a href="{{.Gatebook}}/team">Team</a></p>
<ul>{{range .Notices}}<li>{{.}}</li>{{end}}</ul>
{{if .Role.AtLeast "manager"}}
<form method="post" action="/notices"><label>Notice <input name="text" required></label> <button>Post</button></form>
{{end}}`))

// board keeps notices in memory, by the organisation's id.
type board struct {
	gatebookURL string

	mu      sync.Mutex
	notices map[string][]string
}

func (b *board) of(orgID string) []string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return append([]string{}, b.notices[orgID]...)
}

func (b *board) list(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/json")
	if err := json.NewEncoder(w).Encode(b.of(client.IdentityFrom(r.Context()).OrgID)); err != nil {
		log.Print(err)
	}
}

func (b *board) show(w http.ResponseWriter, r *http.Request) {
	caller := client.IdentityFrom(r.Context())
	w.Header().Set("Cache-Control", "no-store")
	err := page.Execute(w, struct {
		Role     client.Role
		Gatebook string
		Notices  []string
	}{caller.Role, b.gatebookURL, b.of(caller.OrgID)})
	if err != nil {
		log.Print(err)
	}
}

func (b *board) post(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, maxForm)
	text, orgID := strings.TrimSpace(r.PostFormValue("text")), client.IdentityFrom(r.Context()).OrgID
	if text == "" {
		http.Error(w, "A notice needs a text of less than 4 KiB.", http.StatusBadRequest)
		return
	}
	b.mu.Lock()
	b.notices[orgID] = append(b.notices[orgID], text)
	b.mu.Unlock()
	http.Redirect(w, r, "/", http.StatusSeeOther)
}
