package apitest

import (
	"regexp"
	"strings"
	"sync"

	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// Password is everyone's, and meets every policy.
const Password = "Correct-horse-1"

// Person is someone who is signed in to one organisation.
type Person struct {
	ID, Email, OrgID          string
	AccessToken, RefreshToken string
	node                      *Node
}

// InBody asks for both tokens in the body.
var InBody = Header("Token-Delivery", "body")

// SignedIn reads a sign-in answer.
func (n *Node) SignedIn(r *Response) *Person {
	n.t.Helper()
	if r.Text("access_token") == "" {
		n.t.Fatalf("%s: got %d %s, want a sign-in", r.call, r.Status, r.Body)
	}
	return &Person{
		ID: r.Text("user.id"), Email: r.Text("user.email"), OrgID: r.Text("org.id"),
		AccessToken: r.Text("access_token"), RefreshToken: r.Text("refresh_token"), node: n,
	}
}

// Register makes an unverified account, named after its address, that owns an organisation.
func (n *Node) Register(email, orgName string) *Person {
	n.t.Helper()
	name, _, _ := strings.Cut(email, "@")
	return n.SignedIn(n.Call("POST", "register", JSON{"email": email, "password": Password, "name": name, "org_name": orgName}, InBody))
}

// Login starts another session.
func (n *Node) Login(email string) *Person {
	n.t.Helper()
	return n.SignedIn(n.Call("POST", "login", JSON{"email": email, "password": Password}, InBody))
}

// Call is Node.Call with the person's access token.
func (p *Person) Call(method, path string, body any, options ...Option) *Response {
	p.node.t.Helper()
	return p.node.Call(method, path, body, append([]Option{Bearer(p.AccessToken)}, options...)...)
}

// Add invites an address to the person's organisation, and accepts for it.
func (p *Person) Add(email, role string) *Person {
	n := p.node
	n.t.Helper()
	p.Call("POST", "invitations", JSON{"email": email, "role": role}).Want(201)
	return n.SignedIn(n.Call("POST", "accept-invite", JSON{"token": n.MailedToken(email, "accept-invite"), "password": Password}, InBody))
}

var (
	link      = regexp.MustCompile(`/([a-z-]+)\?token=(\S+)`)
	handedOut sync.Map
)

// MailedToken waits for a link to that page in the recipient's mail, and returns each token once.
func (n *Node) MailedToken(to, page string) (token string) {
	n.t.Helper()
	n.SMTP.WaitFor(n.t, func(m testenv.Message) bool {
		found := link.FindStringSubmatch(m.Text)
		if m.To != to || found == nil || found[1] != page {
			return false
		}
		_, seen := handedOut.LoadOrStore(found[2], true)
		token = found[2]
		return !seen
	})
	return token
}
