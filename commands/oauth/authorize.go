package oauth

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/domain/org"
)

// ErrSignInAgain refuses a session that is older than the application asks, or is someone else's.
var ErrSignInAgain = domain.ErrAuthenticationFailed.WithDetail("The application asks for a new sign-in.")

// Ask is what an application wants. Resource is zero if it names none.
type Ask struct {
	Client, Resource *oauth.Client
	Conditions
}

// Conditions are the part of an Ask that needs no lookup.
type Conditions struct {
	Scopes []string `json:"scopes,omitzero"`
	// OrgID, UserID and SignedInAfter narrow who may answer, if they are set.
	OrgID         domain.ID `json:"org,omitzero"`
	UserID        domain.ID `json:"user,omitzero"`
	SignedInAfter time.Time `json:"after,omitzero"`
}

// Review is what a grant would be.
type Review struct {
	// Member is the session in the chosen organisation, and Orgs are all that could be chosen.
	Member  *access.Principal
	Orgs    []org.Org
	Consent oauth.Consent
	// Refusal is set if that organisation's policy is not met.
	Refusal *domain.Error
	// Remembered means that a live grant already includes the consent.
	Remembered bool
}

// Review answers an Ask for a live session: in the organisation given, else in the session's if that may be chosen, else in the oldest.
func (s *Service) Review(ctx context.Context, session *access.Principal, ask Ask, orgID domain.ID) (r Review, err error) {
	if session.Session.AuthTime.Before(ask.SignedInAfter) || ask.UserID != domain.None && ask.UserID != session.User.ID {
		return r, ErrSignInAgain
	}
	if r.Orgs, err = s.choices(ctx, session, ask); err != nil {
		return r, err
	}
	wanted := cmp.Or(orgID, session.Session.OrgID)
	chosen := slices.IndexFunc(r.Orgs, func(o org.Org) bool { return o.ID == wanted })
	if chosen < 0 && (orgID != domain.None || len(r.Orgs) == 0) {
		return r, domain.ErrApplicationNotAllowed
	}
	now := s.Now()
	r.Member, err = s.Read().Principal(ctx, access.Credential{UserID: session.User.ID, SessionID: session.Session.ID, OrgID: r.Orgs[max(chosen, 0)].ID})
	if err != nil {
		return r, err
	}
	r.Consent, err = r.Member.Consent(ask.Client, ask.Resource, ask.Scopes, now.Add(s.GrantTTL))
	if err = cmp.Or(r.Member.Check(access.ManageMembership, now), err); err != nil {
		if errors.As(err, &r.Refusal) && r.Refusal.Policy != nil {
			return r, nil
		}
		return r, err
	}
	if !ask.Client.FirstParty {
		var live []oauth.Grant
		live, err = s.Read().LiveGrants(ctx, session.User.ID, r.Member.Org.ID, now)
		r.Remembered = slices.ContainsFunc(live, func(g oauth.Grant) bool { return g.Includes(&r.Consent) })
	}
	return r, err
}

// choices tells a confined session nothing of the person's other organisations.
func (s *Service) choices(ctx context.Context, session *access.Principal, ask Ask) (orgs []org.Org, err error) {
	all, err := s.Read().Affiliations(ctx, session.User.ID)
	for i := range all {
		id := all[i].Org.ID
		if all[i].IsUsable() && ask.Client.Admits(id) && (!ask.Resource.Exists() || ask.Resource.Admits(id)) &&
			cmp.Or(ask.OrgID, id) == id && (!session.IsConfined() || id == session.Session.OrgID) {
			orgs = append(orgs, all[i].Org)
		}
	}
	return orgs, err
}

// grant records what a Review has shown. What the member holds is decided again, but never more than was shown.
func (s *Service) grant(ctx context.Context, by commands.Caller, ask Ask, r Review, id domain.ID, method string, also func(*commands.Change) error) error {
	if r.Refusal != nil {
		return r.Refusal
	}
	by.Principal = r.Member
	by.Credential = access.Credential{UserID: r.Member.User.ID, SessionID: r.Member.Session.ID, OrgID: r.Member.Org.ID}
	return s.Run(ctx, by, access.ManageMembership, func(c *commands.Change) error {
		client, resource, err := s.parties(c, ask)
		if err != nil {
			return err
		}
		consent, err := c.Caller.Consent(client, resource, r.Consent.Scopes, c.Now.Add(s.GrantTTL))
		if err != nil {
			return err
		}
		g := &oauth.Grant{ID: id, UserID: c.Caller.User.ID, OrgID: c.Caller.Org.ID}
		live, err := s.liveGrants(c, g.UserID, g.OrgID)
		if err != nil {
			return err
		}
		ending, err := oauth.MakeRoom(live, client.ID)
		if err != nil {
			return err
		}
		for _, oldest := range ending {
			c.Record(oldest, oldest.End(oauth.Replaced))
		}
		c.Record(g, &oauth.Granted{Consent: consent, Method: method})
		if client.BackchannelLogoutURI != "" && slices.Contains(g.Scopes, oauth.OpenID) {
			c.Exec(s.WatchSession(g))
		}
		return also(c)
	})
}

// parties loads the client and the resource again. It stores a metadata document only now, so that strangers' requests write nothing.
func (s *Service) parties(c *commands.Change, ask Ask) (client, resource *oauth.Client, err error) {
	if client, err = s.In(c).OAuthClient(c.Ctx, ask.Client.ID); err != nil {
		return nil, nil, err
	}
	client.ID = ask.Client.ID
	// What a client registers is the installation's, and is not filed under whoever lets it in first.
	author := c.Author
	c.Author = commands.Author{}
	if ask.Client.Kind == oauth.ByDocument {
		c.Record(client, client.AdoptDocument(ask.Client.Settings()))
	}
	c.Record(client, client.Use(c.Now))
	c.Author = author
	if c.Expect(client); !ask.Resource.Exists() {
		return client, ask.Resource, nil
	}
	resource, err = s.In(c).OAuthClient(c.Ctx, ask.Resource.ID)
	resource.ID = ask.Resource.ID
	c.Expect(resource)
	return client, resource, err
}

// codeTTL allows for a slow redirect, and for nothing more.
const codeTTL = time.Minute

// Binding is what a code's redemption must match, and what its ID token repeats.
type Binding struct {
	RedirectURI string `json:"uri"`
	Challenge   string `json:"challenge,omitzero"`
	Nonce       string `json:"nonce,omitzero"`
}

// Code is all that an authorization code says.
type Code struct {
	Binding
	GrantID   domain.ID `json:"grant"`
	ExpiresAt int64     `json:"exp"`
}

// GrantByCode lets the application in, and returns the code for which it gets its tokens.
func (s *Service) GrantByCode(ctx context.Context, by commands.Caller, ask Ask, r Review, binding Binding) (string, error) {
	id := commands.NewID()
	if err := s.grant(ctx, by, ask, r, id, "code", func(*commands.Change) error { return nil }); err != nil {
		return "", err
	}
	return s.Seal("code", Code{Binding: binding, GrantID: id, ExpiresAt: s.Now().Add(codeTTL).Unix()})
}

// OpenCode accepts a genuine code, also one that is spent or expired.
func (s *Service) OpenCode(text string) (code Code, genuine bool) {
	genuine = s.Open("code", text, &code)
	return code, genuine
}
