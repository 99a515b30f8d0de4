package oauth

import (
	"html"
	"net/http"
	"net/http/httptest"
	"regexp"
	"sync"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

const goodbye = "https://app.example/goodbye"

func (p *person) endSession(pairs ...string) *apitest.Response {
	return p.Call("GET", "/oauth/end_session?"+form(pairs...).Encode(), nil)
}

var confirmation = regexp.MustCompile(`href="([^"]*/oauth/end_session[^"]*)"`)

func TestAnApplicationEndsOnlyItsOwnSessionUnasked(t *testing.T) {
	w := start(t, open)
	a, second := w.client(body{"post_logout_redirect_uris": []string{goodbye}}), w.login(w.ana)
	k := a.signIn(w.ana)
	for _, pairs := range [][]string{
		{"post_logout_redirect_uri", goodbye}, {"id_token_hint", k.id, "post_logout_redirect_uri", callback}, {"id_token_hint", k.id + "x"},
		{"id_token_hint", k.id, "client_id", w.client(nil).id}, {"ticket", "x"},
	} {
		w.wantErrorPage(w.ana.endSession(pairs...), pairs[0])
	}
	w.ana.endSession().Want(200)
	asked := second.endSession("id_token_hint", k.id, "post_logout_redirect_uri", goodbye, "state", "s").Want(200)
	link := html.UnescapeString(string(confirmation.FindSubmatch(asked.Body)[1]))
	w.ana.Call("GET", link, nil).Want(200)
	second.Call("GET", "me", nil).Want(200)
	_, token := second.cookie("access_token")
	w.equal(w.sentTo(second.Call("GET", link, nil), goodbye).Get("state"), "s")
	w.Call("GET", "me", nil, apitest.Bearer(token)).Want(401)
	k.wantLive(true, "after another session's end")

	w.Advance(2 * time.Hour)
	hint := k.id
	k = a.got(a.renew(k.refresh))
	for range 2 {
		w.equal(w.sentTo(w.ana.endSession("id_token_hint", hint, "post_logout_redirect_uri", goodbye, "state", "s"), goodbye).Get("state"), "s")
	}
	k.wantLive(false, "after its session's end")
	_, token = w.ana.cookie("_token")
	w.equal(token, "")

	stranger := w.selfRegistered(body{"redirect_uris": []string{callback}, "post_logout_redirect_uris": []string{goodbye}})
	w.equal(w.ana.endSession("client_id", stranger.id, "post_logout_redirect_uri", goodbye).Want(200).Header.Get("Refresh"), "")
}

func TestAnApplicationIsToldOfASessionsEndUntilItListens(t *testing.T) {
	w := start(t)
	var (
		mu      sync.Mutex
		notices = map[string][]string{}
	)
	receiver := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		token := r.PostFormValue("logout_token")
		if token == "" {
			return
		}
		sub := part(token, 1).Text("sub")
		if notices[sub] = append(notices[sub], token); len(notices[sub]) == 1 {
			http.Redirect(out, r, "/fine", http.StatusFound)
		}
	}))
	t.Cleanup(receiver.Close)
	a := w.client(body{"backchannel_logout_uri": receiver.URL})
	leaving, removed, ended := w.add(w.ana, "bo@acme.example", "member"), w.add(w.ana, "cy@acme.example", "member"), w.add(w.ana, "di@acme.example", "member")
	a.signIn(w.ana)
	signedIn := map[*person]tokens{leaving: a.signIn(leaving, "scope", offline), removed: a.signIn(removed), ended: a.signIn(ended)}
	leaving.Call("POST", "logout", nil).Want(200)
	w.ana.Call("DELETE", "members/"+removed.id, nil).Want(200)
	w.operator("DELETE", "users/"+ended.id+"/sessions", nil).Want(200)

	testenv.Eventually(t, "three failed notices", func() bool { return w.count("logout_notices WHERE attempts = 1") == 3 })
	w.Advance(10 * time.Second)
	testenv.Eventually(t, "their second attempts", func() bool { return w.count("logout_notices") == 1 })
	mu.Lock()
	defer mu.Unlock()
	w.equal(len(notices[w.ana.id]), 0)
	for p, k := range signedIn {
		w.equal(len(notices[p.id]), 2)
		token := notices[p.id][1]
		must(a.checker().Verify(w.context(), token))
		claims := part(token, 1)
		w.equal(part(token, 0).Text("typ")+claims.Text("sid")+claims.Text("nonce"), "logout+jwt"+part(k.id, 1).Text("sid"))
		w.equal(claims.Text("events"), `{"http://schemas.openid.net/event/backchannel-logout":{}}`)
	}
}
