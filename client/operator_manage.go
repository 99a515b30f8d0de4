package client

import (
	"context"
	"net/http"
	"net/url"
	"strings"
	"time"
)

// InOrg returns a session in which the operator does what the organisation's owner could: members, invitations, roles,
// policy, domains, connections and so on. Changing anything needs the scope all, and is recorded as the operator's.
// The session is no person and has no tokens, so calls about an account, such as [Session.Me], fail.
func (o *Operator) InOrg(id string) *Session {
	return &Session{client: o.client, standIn: inOrg{o, id}}
}

// inOrg sends the call of a member's route to the operator's route for it.
type inOrg struct {
	operator *Operator
	id       string
}

func (in inOrg) send(ctx context.Context, c call) (*http.Response, error) {
	c.path = pathInOrg(in.id, c.path)
	return in.operator.send(ctx, c)
}

func pathInOrg(id, path string) string {
	rest := strings.TrimPrefix(path, authPath)
	if rest == "/org" || strings.HasPrefix(rest, "/org/") {
		rest = strings.TrimPrefix(rest, "/org")
	}
	return operatorPath + "/orgs" + segment(id) + rest
}

// MemberRequest adds an account to an organisation.
type MemberRequest struct {
	UserID string `json:"user_id"`
	// Role is by default member. Roles are the slugs of custom roles.
	Role  Role  `json:"role,omitempty"`
	Roles Names `json:"roles,omitzero"`
}

// AddMember takes a seat, without an invitation. It needs the scope all.
func (o *Operator) AddMember(ctx context.Context, orgID string, r MemberRequest) (*Member, error) {
	return fetch[Member](ctx, o, post(operatorPath+"/orgs"+segment(orgID)+"/members", r))
}

// Metadata is the text of a JSON object of up to 8 KB, which only the operator sees. It is empty if there is none.
type Metadata string

// MarshalJSON writes the object itself.
func (m Metadata) MarshalJSON() ([]byte, error) {
	if m == "" {
		return []byte("{}"), nil
	}
	return []byte(m), nil
}

// UnmarshalJSON keeps the text.
func (m *Metadata) UnmarshalJSON(data []byte) error {
	if *m = Metadata(data); *m == "{}" || *m == "null" {
		*m = ""
	}
	return nil
}

// withExternalID sends even an empty id, because without the parameter the first of all would pass for the match.
func withExternalID[T any](ctx context.Context, o *Operator, name, externalID, notFound string) (*T, error) {
	found, err := list[T](ctx, o, name, get(operatorPath+"/"+name, url.Values{"external_id": {externalID}}))
	if err != nil {
		return nil, err
	}
	if len(found.Items) == 0 {
		return nil, newProblem(http.StatusNotFound, notFound, "None has this external id.")
	}
	return &found.Items[0], nil
}

// Impersonation is a link that opens one session, in the first browser that follows it.
type Impersonation struct {
	URL       string    `json:"url"`
	ExpiresAt time.Time `json:"expires_at"`
}

// Impersonate returns a link to an hour as a member. Their organisation's audit shows the reason. It needs the scope support.
func (o *Operator) Impersonate(ctx context.Context, userID, orgID, reason string) (*Impersonation, error) {
	return fetch[Impersonation](ctx, o, post(userPath(userID)+"/impersonate", text{"org_id": orgID, "reason": reason}))
}

// Overview is how the installation is doing.
type Overview struct {
	// Days are the last 30, oldest first.
	Days []Day `json:"days"`
	// Position is the head of the log.
	Position int64         `json:"position"`
	Relay    RelayHealth   `json:"relay"`
	Mail     MailHealth    `json:"mail"`
	Ledger   LedgerHealth  `json:"ledger"`
	Webhooks WebhookHealth `json:"webhooks"`
}

// Day is what happened on one day, in UTC. Date is as in 2006-01-02.
type Day struct {
	Date     string `json:"date"`
	SignUps  int64  `json:"sign_ups"`
	SignIns  int64  `json:"sign_ins"`
	Failures int64  `json:"failures"`
}

// RelayHealth counts the events that NATS has not acknowledged.
type RelayHealth struct {
	Lag           int64     `json:"lag"`
	OldestWaiting time.Time `json:"oldest_waiting"`
	// Stopped says why the relay waits for an operator.
	Stopped string `json:"stopped"`
}

// MailHealth counts the mail that has not been sent.
type MailHealth struct {
	Pending       int       `json:"pending"`
	Failed        int       `json:"failed"`
	OldestPending time.Time `json:"oldest_pending"`
}

// LedgerHealth is the last checkpoint that anyone fetched of the installation's ledger.
type LedgerHealth struct {
	SignedSize int64     `json:"signed_size"`
	SignedAt   time.Time `json:"signed_at"`
	// Stopped is set if history was rewritten. Nothing is signed until an operator acts.
	Stopped bool `json:"stopped"`
}

// Overview returns the recent activity and the state of the workers.
func (o *Operator) Overview(ctx context.Context) (*Overview, error) {
	return fetch[Overview](ctx, o, get(operatorPath+"/overview", nil))
}
