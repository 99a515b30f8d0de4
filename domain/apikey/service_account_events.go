package apikey

import "github.com/gatebook/gatebook/domain"

// ServiceAccountEvent is an event of a service account's stream.
type ServiceAccountEvent interface {
	Event
	isOfServiceAccount()
}

type ofServiceAccount struct{}

func (ofServiceAccount) isOfServiceAccount() {}

// ServiceAccountCreated gives an organisation a caller that is no person.
type ServiceAccountCreated struct {
	ofServiceAccount
	Permissions []string `json:"permissions"`
	Name        string   `json:"-"`
	Hashes      Hashes   `json:"-"`
}

func (*ServiceAccountCreated) Type() domain.Type { return domain.V1("service_account.created") }

func (e *ServiceAccountCreated) Describe() (domain.MessageKey, domain.Facts) {
	return "service_account.created", domain.Facts{Permissions: e.Permissions}
}

func (e *ServiceAccountCreated) Private() []domain.Private {
	return []domain.Private{{Kind: domain.KindServiceName, Value: &e.Name}, {Kind: domain.KindServiceKeys, Value: &e.Hashes}}
}

func (e *ServiceAccountCreated) apply(k *Key, r domain.Record) {
	k.OfOrg, k.Name, k.CreatedAt = true, e.Name, r.Time
	k.Hash, k.ClientSecretHash = e.Hashes.Key, e.Hashes.ClientSecret
	k.limitTo(e.Permissions, r)
}

// ServiceAccountRenamed replaces the name.
type ServiceAccountRenamed struct {
	ofServiceAccount
	Name string `json:"-"`
}

func (*ServiceAccountRenamed) Type() domain.Type { return domain.V1("service_account.renamed") }

func (*ServiceAccountRenamed) Describe() (domain.MessageKey, domain.Facts) {
	return "service_account.renamed", domain.Facts{}
}

func (e *ServiceAccountRenamed) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindServiceName, &e.Name)}
}

func (e *ServiceAccountRenamed) apply(k *Key, _ domain.Record) {
	k.Name = e.Name
}

// ServiceAccountPermissionsChanged replaces the permissions.
//
// Published: `permissions` is the whole new list.
type ServiceAccountPermissionsChanged struct {
	ofServiceAccount
	Permissions []string `json:"permissions"`
}

func (*ServiceAccountPermissionsChanged) Type() domain.Type {
	return domain.V1("service_account.permissions_changed")
}

func (e *ServiceAccountPermissionsChanged) Describe() (domain.MessageKey, domain.Facts) {
	return "service_account.permissions_changed", domain.Facts{Permissions: e.Permissions}
}

func (e *ServiceAccountPermissionsChanged) apply(k *Key, r domain.Record) {
	k.limitTo(e.Permissions, r)
}

// ServiceAccountRotated replaces the key and the client secret.
type ServiceAccountRotated struct {
	ofServiceAccount
	Hashes Hashes `json:"-"`
}

func (*ServiceAccountRotated) Type() domain.Type { return domain.V1("service_account.rotated") }

func (*ServiceAccountRotated) Describe() (domain.MessageKey, domain.Facts) {
	return "service_account.rotated", domain.Facts{}
}

func (e *ServiceAccountRotated) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindServiceKeys, &e.Hashes)}
}

func (e *ServiceAccountRotated) apply(k *Key, r domain.Record) {
	k.Hash, k.ClientSecretHash, k.TokensValidFrom = e.Hashes.Key, e.Hashes.ClientSecret, r.Version
}

// ServiceAccountTokensRevoked ends all tokens that the service account got for its client secret. They are stored nowhere, so one cannot end alone.
type ServiceAccountTokensRevoked struct {
	ofServiceAccount
}

func (*ServiceAccountTokensRevoked) Type() domain.Type {
	return domain.V1("service_account.tokens_revoked")
}

func (*ServiceAccountTokensRevoked) Describe() (domain.MessageKey, domain.Facts) {
	return "service_account.tokens_revoked", domain.Facts{}
}

func (*ServiceAccountTokensRevoked) apply(k *Key, r domain.Record) { k.TokensValidFrom = r.Version }

// ServiceAccountSecretsVoided leaves the service account without secrets until its next rotation.
//
// Published: A restore lost a rotation. The service account is refused until it is rotated again.
type ServiceAccountSecretsVoided struct {
	ofServiceAccount
}

func (*ServiceAccountSecretsVoided) Type() domain.Type {
	return domain.V1("service_account.secrets_voided")
}

func (*ServiceAccountSecretsVoided) Describe() (domain.MessageKey, domain.Facts) {
	return "service_account.secrets_voided", domain.Facts{}
}

func (*ServiceAccountSecretsVoided) Private() []domain.Private {
	return []domain.Private{domain.Deleting(domain.KindServiceKeys)}
}

func (*ServiceAccountSecretsVoided) apply(k *Key, r domain.Record) {
	k.Hash, k.ClientSecretHash, k.TokensValidFrom = "", "", r.Version
}

// ServiceAccountDeleted ends a service account, and deletes its name and hashes.
//
// Published: `reason` is `deleted` or `org_deleted`.
type ServiceAccountDeleted struct {
	ofServiceAccount
	Reason string `json:"reason"`
}

func (*ServiceAccountDeleted) Type() domain.Type { return domain.V1("service_account.deleted") }

func (e *ServiceAccountDeleted) Describe() (domain.MessageKey, domain.Facts) {
	return "service_account.deleted", domain.Facts{Reason: e.Reason}
}

func (*ServiceAccountDeleted) Private() []domain.Private {
	return []domain.Private{domain.Deleting(domain.KindServiceName), domain.Deleting(domain.KindServiceKeys)}
}

func (*ServiceAccountDeleted) apply(k *Key, _ domain.Record) {
	k.Revoked, k.Label, k.ClientSecretHash = true, Label{}, ""
}
