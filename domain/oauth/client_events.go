package oauth

import "github.com/gatebook/gatebook/domain"

// byOperator empties the caches. A client is shared by all organisations, and only the operator can cause these events.
type byOperator struct{}

func (byOperator) Invalidates() domain.Invalidation { return domain.InvalidateAll }

// ClientCreated adds one of the operator's clients, or a resource.
//
// Published: `method` is `operator` for a client and `resource` for a resource, here and in the other events of clients.
type ClientCreated struct {
	byOperator
	Kind       Kind    `json:"kind"`
	Terms      Terms   `json:"terms"`
	Details    Details `json:"-"`
	SecretHash string  `json:"-"`
}

func (*ClientCreated) Type() domain.Type { return domain.V1("client.created") }

func (e *ClientCreated) Describe() (domain.MessageKey, domain.Facts) {
	return "client.created", domain.Facts{Method: string(e.Kind), Scopes: e.Terms.Scopes}
}

func (e *ClientCreated) Private() []domain.Private {
	return []domain.Private{{Kind: domain.KindOAuthClient, Value: &e.Details}, {Kind: domain.KindOAuthSecret, Value: &e.SecretHash}}
}

func (e *ClientCreated) applyToClient(c *Client, r domain.Record) {
	c.Kind, c.Terms, c.Details, c.SecretHash, c.CreatedAt = e.Kind, e.Terms, e.Details, e.SecretHash, r.Time
}

// ClientRegistered stores what a client says of itself, in place of what it said before.
//
// Published: `method` is `dynamic`, or `document` when someone lets in a client whose metadata document is new or has changed.
type ClientRegistered struct {
	Kind       Kind    `json:"kind"`
	Terms      Terms   `json:"terms"`
	Details    Details `json:"-"`
	SecretHash string  `json:"-"`
}

func (*ClientRegistered) Type() domain.Type { return domain.V1("client.registered") }

func (e *ClientRegistered) Describe() (domain.MessageKey, domain.Facts) {
	return "client.registered", domain.Facts{Method: string(e.Kind)}
}

func (e *ClientRegistered) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindOAuthClient, &e.Details), {Kind: domain.KindOAuthSecret, Value: &e.SecretHash}}
}

func (e *ClientRegistered) applyToClient(c *Client, r domain.Record) {
	if !c.Exists() {
		c.CreatedAt, c.ExpiresAt = r.Time, r.Time.Add(KeepNew)
	}
	c.Kind, c.Terms, c.Details, c.SecretHash, c.Deleted = e.Kind, e.Terms, e.Details, e.SecretHash, false
}

// ClientUsed puts off the expiry of a self-registered client.
//
// Published: At most once a week for a self-registered client that gets grants.
type ClientUsed struct{}

func (*ClientUsed) Type() domain.Type { return domain.V1("client.used") }

func (*ClientUsed) Describe() (domain.MessageKey, domain.Facts) { return "client.used", domain.Facts{} }

func (*ClientUsed) applyToClient(c *Client, r domain.Record) { c.ExpiresAt = r.Time.Add(KeepUsed) }

// Narrowed is the reason of a change that takes something from a client.
const Narrowed = "narrowed"

// ClientUpdated replaces the settings, and ends a suspension.
//
// Published: `reason` is `narrowed` if the change takes something away.
type ClientUpdated struct {
	byOperator
	Kind    Kind    `json:"kind"`
	Terms   Terms   `json:"terms"`
	Reason  string  `json:"reason,omitzero"`
	Details Details `json:"-"`
}

func (*ClientUpdated) Type() domain.Type { return domain.V1("client.updated") }

func (e *ClientUpdated) Describe() (domain.MessageKey, domain.Facts) {
	return "client.updated", domain.Facts{Method: string(e.Kind), Reason: e.Reason, Scopes: e.Terms.Scopes}
}

func (e *ClientUpdated) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindOAuthClient, &e.Details)}
}

func (e *ClientUpdated) applyToClient(c *Client, _ domain.Record) {
	c.Terms, c.Details, c.Suspended = e.Terms, e.Details, false
}

// SecretRotated replaces the secret.
//
// Published: `reason` is `voided` if a restore lost a rotation. The client then has no secret until the next one.
type SecretRotated struct {
	byOperator
	Reason     string `json:"reason,omitzero"`
	SecretHash string `json:"-"`
}

func (*SecretRotated) Type() domain.Type { return domain.V1("client.secret_rotated") }

func (e *SecretRotated) Describe() (domain.MessageKey, domain.Facts) {
	return "client.secret_rotated", domain.Facts{Reason: e.Reason}
}

func (e *SecretRotated) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindOAuthSecret, &e.SecretHash)}
}

func (e *SecretRotated) applyToClient(c *Client, _ domain.Record) { c.SecretHash = e.SecretHash }

// ClientSuspended stops a client until its next update.
//
// Published: A restore lost a change that narrowed the client. It is refused until the operator updates it.
type ClientSuspended struct{ byOperator }

func (*ClientSuspended) Type() domain.Type { return domain.V1("client.suspended") }

func (*ClientSuspended) Describe() (domain.MessageKey, domain.Facts) {
	return "client.suspended", domain.Facts{}
}

func (*ClientSuspended) applyToClient(c *Client, _ domain.Record) { c.Suspended = true }

// removal is what the two ends of a client share.
type removal struct{}

func (removal) Private() []domain.Private {
	return []domain.Private{domain.Deleting(domain.KindOAuthClient), domain.Deleting(domain.KindOAuthSecret)}
}

func (removal) applyToClient(c *Client, _ domain.Record) { *c = Client{Kind: c.Kind, Deleted: true} }

// ClientDeleted ends a client or a resource.
//
// Published: Its grants end too, without events of their own.
type ClientDeleted struct {
	byOperator
	removal
	Kind Kind `json:"kind"`
}

func (*ClientDeleted) Type() domain.Type { return domain.V1("client.deleted") }

func (e *ClientDeleted) Describe() (domain.MessageKey, domain.Facts) {
	return "client.deleted", domain.Facts{Method: string(e.Kind)}
}

// ClientExpired deletes a self-registered client that has no grant left.
type ClientExpired struct{ removal }

func (*ClientExpired) Type() domain.Type { return domain.V1("client.expired") }

func (*ClientExpired) Describe() (domain.MessageKey, domain.Facts) {
	return "client.expired", domain.Facts{}
}
