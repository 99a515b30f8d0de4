//go:build oauthclients && linux

package oauthclients_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// startMCPExample returns its URL.
func (w *world) startMCPExample() string {
	api := w.addResource("http://" + testenv.FreeAddress(w.t) + "/mcp")
	w.node(append(credentials(api.ClientID, api.ClientSecret), "RESOURCE="+api.URI), "../../examples/mcp-server/server.js").Await("Listening")
	return api.URI
}

// callWhoAmI runs the MCP SDK's client, which must come to be registered in that way.
func (w *world) callWhoAmI(registration string, variables ...string) {
	w.t.Helper()
	wantText(w.t, w.attend(w.node(variables, "mcp-client.mjs")), "User "+w.ana.ID+" of organisation "+w.ana.OrgID)
	clients := must(w.operator.Clients(w.t.Context(), client.Page{})).Items
	if len(clients) != 1 || clients[0].Registration != registration {
		w.t.Errorf("got the clients %+v, want one whose registration is %s", clients, registration)
	}
}

func TestTheMCPClientRegistersAndCallsTheExamplesTool(t *testing.T) {
	t.Parallel()
	w := start(t, "OAUTH_REGISTRATION=open")
	w.callWhoAmI("dynamic", "RESOURCE="+w.startMCPExample())
}

func TestTheMCPClientIsKnownByItsMetadataDocument(t *testing.T) {
	t.Parallel()
	w := start(t, "OAUTH_REGISTRATION=open")
	document := httptest.NewServer(http.HandlerFunc(func(answer http.ResponseWriter, r *http.Request) {
		writeJSON(answer, apitest.JSON{
			"client_id": "http://" + r.Host + r.URL.Path, "client_name": "Assistant", "redirect_uris": []string{loopbackCallback},
			"token_endpoint_auth_method": "none", "grant_types": []string{"authorization_code", "refresh_token"},
		})
	}))
	defer document.Close()
	w.Call("GET", "/.well-known/oauth-authorization-server", nil).Want(200).WantFields("client_id_metadata_document_supported", "true")
	w.callWhoAmI("document", "RESOURCE="+w.startMCPExample(), "DOCUMENT_URL="+document.URL+"/client.json")
}

func TestTheMCPClientFindsItsWayThroughTheGoMiddleware(t *testing.T) {
	t.Parallel()
	w, mux := start(t, "OAUTH_REGISTRATION=open"), http.NewServeMux()
	server := httptest.NewServer(mux)
	defer server.Close()
	api := client.New(w.issuer).ResourceServer(client.ResourceServerOptions{URI: w.addResource(server.URL + "/mcp").URI})
	mux.Handle(api.MetadataPath(), api.Metadata())
	mux.Handle("POST /mcp", api.Require(client.InOrg(w.ana.OrgID), "notes:read")(http.HandlerFunc(answerWhoAmI)))
	w.callWhoAmI("dynamic", "RESOURCE="+server.URL+"/mcp")
}

// answerWhoAmI is as much of an MCP server as the client needs.
func answerWhoAmI(answer http.ResponseWriter, r *http.Request) {
	var call struct {
		ID     *int
		Method string
		Params struct{ ProtocolVersion string }
	}
	if err := json.NewDecoder(r.Body).Decode(&call); err != nil || call.ID == nil {
		answer.WriteHeader(http.StatusAccepted)
		return
	}
	caller := client.IdentityFrom(r.Context())
	result := apitest.JSON{"content": []apitest.JSON{{"type": "text", "text": fmt.Sprintf("User %s of organisation %s", caller.UserID, caller.OrgID)}}}
	if call.Method == "initialize" {
		result = apitest.JSON{"protocolVersion": call.Params.ProtocolVersion, "capabilities": apitest.JSON{}, "serverInfo": apitest.JSON{"name": "notes", "version": "1"}}
	}
	writeJSON(answer, apitest.JSON{"jsonrpc": "2.0", "id": call.ID, "result": result})
}

func writeJSON(answer http.ResponseWriter, body apitest.JSON) {
	answer.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(answer).Encode(body) // It fails only if the caller has gone.
}
