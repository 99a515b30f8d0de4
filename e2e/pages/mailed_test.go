package pages

import (
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestEveryMailedLinkOpensAPageThatSpendsNothing(t *testing.T) {
	t.Parallel()
	node := apitest.Start(t)
	ada := node.Register("ada@example.com", "Acme")
	ask := func(route, email string) { ada.Call("POST", route, apitest.JSON{"email": email}) }
	ask("invitations", "invited@example.com")
	ask("email-verification", "new@example.com")
	ask("magic-link", ada.Email)
	ask("forgot-password", ada.Email)

	// The reset comes last, since it ends the session and voids the other links.
	for _, link := range []struct {
		page, to, route, field string
		status                 int
	}{
		{"verify-email", ada.Email, "verify-email", "token", 200},
		{"accept-invite", "invited@example.com", "accept-invite", "token", 200},
		{"signup", "new@example.com", "signup", "email_token", 201},
		{"magic-link", ada.Email, "magic-link/verify", "token", 200},
		{"reset-password", ada.Email, "reset-password", "token", 200},
	} {
		token := node.MailedToken(link.to, link.page)
		target := "/" + link.page + "?token=" + token
		ada.Call("HEAD", target, nil).Want(200)
		html := string(ada.Call("GET", target, nil).Want(200).Body)
		if !strings.Contains(html, `data-page="`+link.page+`"`) {
			t.Errorf("/%s is another page", link.page)
		}
		if strings.Contains(html, token) || strings.Contains(node.Logs(), token) {
			t.Errorf("/%s repeats or logs its token", link.page)
		}
		ada.Call("POST", link.route, apitest.JSON{link.field: token, "password": apitest.Password}).Want(link.status)
	}
}
