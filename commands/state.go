package commands

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/identity"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/signup"
	"github.com/gatebook/gatebook/domain/user"
)

// State loads aggregates as of the last commit. One that does not exist is at version 0.
type State interface {
	accounts
	organisations
	requests
	credentials
	logState
	bulkState
}

type accounts interface {
	User(ctx context.Context, id domain.ID) (*user.User, error)
	UserByEmail(ctx context.Context, email domain.Email) (*user.User, error)
	UserByIdentity(ctx context.Context, linked identity.Identity) (*user.User, error)
	EmailsOfOthers(ctx context.Context, userID domain.ID, emails []domain.Email) ([]domain.Email, error)
	UsersWithMFASecret(ctx context.Context, after domain.ID, limit int) ([]user.User, error)
}

type organisations interface {
	Org(ctx context.Context, id domain.ID) (*org.Org, error)
	Membership(ctx context.Context, orgID, userID domain.ID) (*org.Membership, error)
	Affiliation(ctx context.Context, orgID, userID domain.ID) (*org.Affiliation, error)
	FirstAffiliation(ctx context.Context, userID, except domain.ID) (*org.Affiliation, error)
	CountAffiliations(ctx context.Context, userID domain.ID) (int64, error)
	ActiveAffiliations(ctx context.Context, userID, last domain.ID, limit int) ([]org.Affiliation, error)
	OwnsSharedOrg(ctx context.Context, userID domain.ID) (bool, error)
	Successor(ctx context.Context, orgID, owner domain.ID) (*org.Membership, error)
}

type requests interface {
	Invitation(ctx context.Context, id domain.ID) (*invite.Invitation, error)
	IsInvited(ctx context.Context, orgID domain.ID, email domain.Email, now time.Time) (bool, error)
	CountPendingInvitations(ctx context.Context, orgID domain.ID, now time.Time) (int64, error)
	PendingInvitationsBy(ctx context.Context, orgID, inviter domain.ID, now time.Time) ([]invite.Invitation, error)
	PendingInvitationsByIn(ctx context.Context, orgIDs []domain.ID, inviter domain.ID, now time.Time) ([]invite.Invitation, error)
	InvitationsTo(ctx context.Context, userID domain.ID, emails []domain.Email) ([]invite.Invitation, error)
	InvitationsClosedBefore(ctx context.Context, before time.Time, limit int) ([]invite.Invitation, error)
	SignupRequest(ctx context.Context, id domain.ID) (*signup.Request, error)
	SignupRequestsFor(ctx context.Context, userID domain.ID, emails []domain.Email) ([]signup.Request, error)
	SignupRequestsExpiredBefore(ctx context.Context, before time.Time, limit int) ([]signup.Request, error)
}

type credentials interface {
	Principal(ctx context.Context, c access.Credential) (*access.Principal, error)
	Session(ctx context.Context, id domain.ID) (*session.Session, error)
	HasLiveSession(ctx context.Context, u *user.User, except domain.ID, now time.Time) (bool, error)
	APIKeysIn(ctx context.Context, userID domain.ID, orgIDs []domain.ID) ([]apikey.Key, error)
	APIKeys(ctx context.Context, userID, orgID domain.ID) ([]apikey.Key, error)
	Passkeys(ctx context.Context, userID domain.ID) ([]passkey.Passkey, error)
}

type logState interface {
	Epoch(ctx context.Context) (int, error)
	IsClaimed(ctx context.Context, kind, value string) (bool, error)
	SweepDue(ctx context.Context, before, now time.Time, span int64) (after, through int64, due bool, err error)
}
