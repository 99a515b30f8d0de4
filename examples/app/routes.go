package main

import (
	"errors"
	"log"
	"net/http"
	"net/url"

	"github.com/gatebook/gatebook/client"
)

func routes(appURL, gatebookURL string) http.Handler {
	gatebook := client.New(gatebookURL)
	b := &board{gatebookURL: gatebookURL, notices: map[string][]string{}}

	// Programs send a bearer token, which is checked here, without a request to Gatebook.
	api := gatebook.Verifier(client.VerifierOptions{})
	// Browsers send the cookie of the hosted pages. Asking Gatebook makes signing out count at once.
	pages := gatebook.Verifier(client.VerifierOptions{
		Online: true, Cookie: "gatebook_access_token",
		OnRefusal: sendToSignIn(gatebookURL + "/login?return_to=" + url.QueryEscape(appURL+"/")),
	})
	inPath := client.OrgFrom(func(r *http.Request) string { return r.PathValue("org") })

	mux := http.NewServeMux()
	mux.Handle("GET /api/orgs/{org}/notices", api.Require(inPath, client.RoleMember)(http.HandlerFunc(b.list)))
	// AnyOrg is safe here because the handlers touch only the caller's own organisation.
	mux.Handle("GET /{$}", pages.Require(client.AnyOrg(), client.RoleMember)(http.HandlerFunc(b.show)))
	mux.Handle("POST /notices", pages.Require(client.AnyOrg(), client.RoleManager)(http.HandlerFunc(b.post)))
	return http.NewCrossOriginProtection().Handler(mux)
}

// sendToSignIn also serves an expired cookie: the sign-in page refreshes it and sends the visitor back.
func sendToSignIn(signInURL string) func(http.ResponseWriter, *http.Request, error) {
	return func(w http.ResponseWriter, r *http.Request, err error) {
		problem, refused := errors.AsType[*client.Problem](err)
		switch {
		case refused && problem.Status == http.StatusUnauthorized:
			http.Redirect(w, r, signInURL, http.StatusSeeOther)
		case refused && problem.Status == http.StatusForbidden:
			http.Error(w, problem.Detail, http.StatusForbidden)
		default:
			log.Print(err)
			http.Error(w, "Try again shortly.", http.StatusServiceUnavailable)
		}
	}
}
