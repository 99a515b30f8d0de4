package signin

import (
	"context"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
)

// OpenAccount records a person's own registration. If the address is taken the command fails with refusal.
func OpenAccount(c *commands.Change, u *user.User, registered *user.Registered, refusal error) {
	c.Author.UserID = u.ID
	c.Record(u, registered)
	c.Claim(commands.EmailClaim(u.Email), refusal)
	for _, id := range u.Identities() {
		c.Claim(commands.IdentityClaim(id), commands.Retry)
	}
}

// detectLocale gives an account that this change has just opened its browser's language.
// The event is filed under no organisation, whose audit it would only clutter.
func detectLocale(c *commands.Change, u *user.User) {
	if u.Version != 1 || !c.Changed()[u.ID] {
		return
	}
	author := c.Author
	c.Author.OrgID = domain.None
	c.Record(u, user.DetectLocale(c.PreferredLocale()))
	c.Author = author
}

// ProveMailbox verifies an account, and if that reclaims it has every feature remove its credentials.
func ProveMailbox(c *commands.Change, u *user.User, by user.Proof, link domain.ID) error {
	identities, event := u.Identities(), u.ProveMailbox(by, link)
	c.Record(u, event)
	if _, reclaimed := event.(*user.Reclaimed); !reclaimed {
		return nil
	}
	for _, id := range identities {
		c.Release(commands.IdentityClaim(id))
	}
	c.Notify(u, domain.MailAccountReclaimed)
	return c.CredentialsReset(u, commands.Reclaimed)
}

// ResetPassword sets a password for someone who has proved the mailbox.
func ResetPassword(c *commands.Change, u *user.User, hash string) error {
	c.Record(u, u.ResetPassword(hash))
	c.Notify(u, domain.MailPasswordChanged)
	return c.CredentialsReset(u, commands.PasswordReset)
}

// Affiliations finds a person's oldest organisation apart from one.
type Affiliations interface {
	FirstAffiliation(ctx context.Context, userID, except domain.ID) (*org.Affiliation, error)
}

// HasOrg reports whether a person belongs to any organisation apart from one, and expects that to stay so.
func HasOrg(c *commands.Change, state Affiliations, userID, except domain.ID) (bool, error) {
	if err := c.ExpectList(commands.OfUser(userID)); err != nil {
		return false, err
	}
	first, err := state.FirstAffiliation(c.Ctx, userID, except)
	if err != nil || !first.IsCurrent() {
		return false, err
	}
	c.Expect(&first.Org)
	return true, nil
}

// EndSessionsIfNoOrgLeft is also called before a person joins an organisation: deleting
// one leaves its members' sessions idle, and they must not come alive again.
func EndSessionsIfNoOrgLeft(c *commands.Change, state Affiliations, u *user.User, except domain.ID) error {
	hasOrg, err := HasOrg(c, state, u.ID, except)
	// Neither the organisation nor the admin who acts may learn whether a person has others.
	author := c.Author
	c.Author = commands.Author{Operator: author.Operator}
	c.Record(u, u.EndSessionsUnlessMember(hasOrg))
	c.Author = author
	return err
}
