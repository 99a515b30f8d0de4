//go:build linux

package operations

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/emersion/go-smtp"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func (s site) withSMTP(options ...testenv.SMTPOption) site {
	s.smtp = testenv.SMTP(s.t, options...)
	return s.with("SMTP_URL=" + s.smtp.URL)
}

func TestTheMailerGreetsWithThePublicHostOrTheNameThatIsSet(t *testing.T) {
	t.Parallel()
	for want, setting := range map[string]string{"auth.example.com": "SMTP_EHLO_NAME=", "out.example.net": "SMTP_EHLO_NAME=out.example.net"} {
		var greeting atomic.Value
		s := newSite(t, "PUBLIC_URL=https://auth.example.com:8443", setting).withSMTP(testenv.OnHello(func(name string) error {
			greeting.Store(name)
			return nil
		}))
		n := s.serve()
		n.MailedToken(n.Register("ana@example.com", "Acme").Email, "verify-email")
		wantEqual(t, "EHLO", greeting.Load(), any(want))
	}
}

func TestAFaultOfTheSenderIsShownByStatusAndTheMailGoesOnceItIsMended(t *testing.T) {
	t.Parallel()
	var mended atomic.Bool
	s := newSite(t).withSMTP(testenv.OnMessage(func(testenv.Message) error {
		if mended.Load() {
			return nil
		}
		return &smtp.SMTPError{Code: 554, EnhancedCode: smtp.NoEnhancedCode, Message: "Email address is not verified"}
	}))
	n := s.serve()
	n.Register("ana@example.com", "Acme")
	n.Register("bo@example.com", "Globex")
	testenv.Eventually(t, "the refusals", func() bool { return s.count(`mail_deliveries WHERE last_error IS NOT NULL`) == 2 })
	wantText(t, s.Run("status"), "0 failed", "Delayed   2 mails", "554", "Email address is not verified")
	mended.Store(true)
	testenv.Eventually(t, "the mail", func() bool { return s.count(`mail_deliveries WHERE status = 'sent'`) == 2 })
	wantNoText(t, s.Run("status"), "Delayed")
}

func TestMailGoesOutWithXOAUTH2(t *testing.T) {
	t.Parallel()
	const secret, token = "client~s3cret", "t0ken"
	issuer := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		wantEqual(t, "the token request", r.FormValue("grant_type")+" "+r.FormValue("client_id")+" "+r.FormValue("client_secret")+" "+r.FormValue("scope"),
			"client_credentials app "+secret+" https://outlook.office365.com/.default")
		w.Header().Set("Content-Type", "application/json")
		fmt.Fprintf(w, `{"token_type":"Bearer","expires_in":3599,"access_token":%q}`, token)
	}))
	defer issuer.Close()
	s := newSite(t, "SMTP_OAUTH_TOKEN_URL="+issuer.URL, "SMTP_OAUTH_CLIENT_ID=app", "SMTP_OAUTH_CLIENT_SECRET="+secret, "LOG_LEVEL=debug").
		withSMTP(testenv.STARTTLS(), testenv.AuthXOAUTH2(func(got string) bool { return got == token }))
	n := s.serve()
	n.MailedToken(n.Register("ana@example.com", "Acme").Email, "verify-email")
	wantNoText(t, n.process.Text(), secret, token)
}

// stalling starts a node whose SMTP server never answers for an address that has "slow" in it.
func stalling(t *testing.T) server {
	return newSite(t).withSMTP(testenv.OnRecipient(func(to string) error {
		if strings.Contains(to, "slow") {
			<-t.Context().Done()
		}
		return nil
	})).serve()
}

func TestNoOneSendersMailKeepsOthersWaiting(t *testing.T) {
	t.Parallel()
	const flood = 10 // more than a node sends at once
	invite := func(p *apitest.Person, i int) {
		p.Call("POST", "invitations", apitest.JSON{"email": fmt.Sprintf("slow@host%d.example", i), "role": "member"}).Want(201)
	}
	for name, abuse := range map[string]func(server){
		"one recipient": func(n server) {
			p := n.Register("slow@example.com", "Noisy")
			for i := range flood {
				p.Call("POST", "api-keys", apitest.JSON{"name": fmt.Sprint("key ", i)}).Want(201)
				n.Call("POST", "forgot-password", apitest.JSON{"email": p.Email}).Want(200)
			}
		},
		"one user in many orgs": func(n server) {
			p := n.Register("noisy@example.com", "Noisy")
			for i := range flood {
				id := p.Call("POST", "orgs", apitest.JSON{"name": fmt.Sprint("Noisy ", i)}).Want(201).Text("id")
				p = n.SignedIn(p.Call("POST", "org/switch", apitest.JSON{"org_id": id}, apitest.InBody))
				invite(p, i)
			}
		},
		"one org with many admins": func(n server) {
			owner := n.Register("noisy@example.com", "Noisy")
			admins := []*apitest.Person{owner}
			for i := range flood/2 - 1 {
				admins = append(admins, owner.Add(fmt.Sprintf("admin%d@example.com", i), "admin"))
			}
			for i := range flood {
				invite(admins[i/2], i)
			}
		},
		"many addresses at one slow domain": func(n server) {
			for i := range flood {
				n.Register(fmt.Sprintf("u%d@slow.example", i), "Noisy")
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			n := stalling(t)
			abuse(n)
			ana := n.Register("ana@example.com", "Acme")
			n.MailedToken(ana.Email, "verify-email")
			ana.Add("bo@example.com", "member")
			// The stalled sends would end in a timeout, and free their places for Ana's.
			wantNoText(t, n.process.Text(), "mail delayed")
		})
	}
}
