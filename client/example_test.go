package client_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"os"

	"github.com/gatebook/gatebook/client"
)

// This runs against `gatebook serve`.
func Example() {
	ctx, gatebook := context.Background(), client.New("http://localhost:8080")
	in, err := gatebook.Register(ctx, client.RegisterRequest{Email: "ana@example.com", Password: "Correct-horse-1", Name: "Ana", OrgName: "Acme"})
	if err != nil {
		log.Fatal(err)
	}
	session := gatebook.Session(in.Tokens, nil)
	invitation, err := session.CreateInvitation(ctx, client.InviteRequest{Email: "ben@example.com", Role: client.RoleManager})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(invitation.Email, "is invited to", in.User.Org.Name)
}

func ExampleClient_Login() {
	ctx, gatebook := context.Background(), client.New("http://localhost:8080")
	in, err := gatebook.Login(ctx, client.LoginRequest{Email: "ana@example.com", Password: "Correct-horse-1"})
	if challenge, ok := errors.AsType[*client.Challenge](err); ok {
		var code string
		fmt.Print("Code: ")
		if _, err := fmt.Scan(&code); err != nil {
			log.Fatal(err)
		}
		in, err = gatebook.PassChallenge(ctx, challenge.Token, client.MFACode{Code: code})
	}
	switch {
	case client.ErrorCode(err) == "INVALID_CREDENTIALS":
		fmt.Println("The address or the password is wrong.")
	case err != nil:
		log.Fatal(err)
	default:
		fmt.Println("Hello,", in.User.Name)
	}
}

// A command-line tool keeps its session in a file.
func ExampleClient_Session() {
	var tokens client.Tokens
	saved, err := os.ReadFile("session.json")
	if err != nil || json.Unmarshal(saved, &tokens) != nil {
		log.Fatal("Sign in first.")
	}
	session := client.New("http://localhost:8080").Session(tokens, func(_ context.Context, next client.Tokens) error {
		encoded, err := json.Marshal(next)
		if err != nil {
			return err
		}
		return os.WriteFile("session.json", encoded, 0o600)
	})
	me, err := session.Me(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(me.Email)
}

func ExampleVerifier_Require() {
	verifier := client.New("http://localhost:8080").Verifier(client.VerifierOptions{})
	inPath := client.OrgFrom(func(r *http.Request) string { return r.PathValue("org") })
	managers := verifier.Require(inPath, client.RoleManager)

	mux := http.NewServeMux()
	mux.Handle("GET /orgs/{org}/invoices", managers(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintln(w, "The invoices of", client.IdentityFrom(r.Context()).OrgID)
	})))

	answer := httptest.NewRecorder()
	mux.ServeHTTP(answer, httptest.NewRequest("GET", "/orgs/7/invoices", nil))
	fmt.Println(answer.Code, answer.Header().Get("Content-Type"))
	// Output: 401 application/problem+json
}

func ExampleCloudEvent() {
	message := `{"type":"org.member_role_changed","position":"42","data":{"role":"admin","previous_role":"member"}}`

	var event client.CloudEvent
	if err := json.Unmarshal([]byte(message), &event); err != nil {
		log.Fatal(err)
	}
	if event.Type == client.EventOrgMemberRoleChanged {
		fmt.Println(event.Position, event.Type.Subject(), event.Data.PreviousRole, "->", event.Data.Role)
	}
	// Output: 42 gatebook.events.org.member_role_changed member -> admin
}

func ExampleResourceServer() {
	api := client.New("https://auth.example.com").ResourceServer(client.ResourceServerOptions{URI: "https://notes.example/mcp"})
	mux := http.NewServeMux()
	mux.Handle(api.MetadataPath(), api.Metadata())
	mux.Handle("/mcp", api.Require(client.AnyOrg(), "notes:read")(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintln(w, "The notes of", client.IdentityFrom(r.Context()).OrgID)
	})))

	answer := httptest.NewRecorder()
	mux.ServeHTTP(answer, httptest.NewRequest("POST", "/mcp", nil))
	fmt.Println(answer.Code, answer.Header().Get("WWW-Authenticate"))
	// Output: 401 Bearer resource_metadata="https://notes.example/.well-known/oauth-protected-resource/mcp", scope="notes:read"
}
