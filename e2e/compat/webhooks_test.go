package compat

import (
	"net/http"
	"net/http/httptest"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// webhooks leaves one paused, so that a node on the fixture sends nothing.
func (h history) webhooks(admin *apitest.Person) {
	receiver := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	defer receiver.Close()
	node := h.Peer("OUTBOUND_ALLOW=127.0.0.0/8")
	call := func(method, path string, sent any) *apitest.Response {
		return node.Call(method, "org/webhooks"+path, sent, apitest.Bearer(admin.AccessToken))
	}
	call("DELETE", "/"+call("POST", "", body{"url": receiver.URL}).Want(201).Text("id"), nil).Want(200)
	id := call("POST", "", body{"url": receiver.URL}).Want(201).Text("id")
	call("PATCH", "/"+id, body{"url": receiver.URL + "/siem", "types": []string{"org.*"}, "after": 0, "paused": true}).Want(200)
	call("POST", "/"+id+"/rotate", nil).Want(200)
	call("PATCH", "/"+id, body{"paused": false}).Want(200)
	lost := system.NewRevocations()
	lost.Add(system.LostEvent{Type: "webhook.url_changed", Subject: uuid.MustParse(id)})
	must(h.t, h.Commands.Recovery.RepeatRevocations(h.t.Context(), lost))
}
