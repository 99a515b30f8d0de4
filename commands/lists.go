package commands

import (
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/domain/review"
	"github.com/gatebook/gatebook/domain/sso"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/domain/webhook"
	"github.com/gatebook/gatebook/eventstore"
)

// List is a set of streams with one version, for a decision that counts or searches them.
type List string

// OfOrg is an organisation's members and invitations, and so its seats, and its service accounts, connections, sign-offs and webhooks.
// The operator's webhooks are the list of domain.None.
func OfOrg(id domain.ID) List { return List("list/org/" + id.String()) }

// OfUser is a person's memberships, API keys, grants and passkeys.
func OfUser(id domain.ID) List { return List("list/user/" + id.String()) }

// OfErased is everyone who has been erased. A decision about many people expects it in place of their streams, which every sign-in changes.
const OfErased List = "list/erased"

// ExpectList makes the append fail if the list changes meanwhile. Call it before reading the list.
func (c *Change) ExpectList(list List) error {
	if _, known := c.append.Expect[string(list)]; known || c.locked {
		return nil
	}
	version, err := eventstore.ListVersion(c.Ctx, c.db, string(list))
	c.expect(string(list), version)
	return err
}

// ExpectListAt is ExpectList for a version that was read in one statement with the list.
func (c *Change) ExpectListAt(list List, version int64) { c.expect(string(list), version) }

func listsChangedBy(r domain.Record) []string {
	switch r.Event.(type) {
	case *org.MemberAdded, *org.MemberRemoved:
		return []string{string(OfOrg(r.OrgID)), string(OfUser(r.SubjectID))}
	case apikey.ServiceAccountEvent, *sso.Created, *sso.Deleted, *webhook.Created, *webhook.Deleted, *review.SignedOff:
		return []string{string(OfOrg(r.OrgID))}
	case invite.Event, *org.MemberRoleChanged, *org.MemberRolesChanged: // Roles decide which invitations may stay.
		return []string{string(OfOrg(r.OrgID))}
	case apikey.Event, oauth.GrantEvent, *passkey.Added, *passkey.Removed:
		return []string{string(OfUser(r.SubjectID))}
	case *user.Erased:
		return []string{string(OfErased)}
	}
	return nil
}
