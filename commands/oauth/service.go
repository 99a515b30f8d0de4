// Package oauth keeps the clients and resources of the OAuth provider, and makes, redeems and ends their grants.
package oauth

import (
	"context"
	"encoding/json"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/eventstore"
)

// State is what the feature reads.
type State interface {
	Principal(ctx context.Context, c access.Credential) (*access.Principal, error)
	Catalogue(ctx context.Context) (*role.Catalogue, error)
	OrgsWithID(ctx context.Context, ids []domain.ID) ([]org.Org, error)
	Affiliations(ctx context.Context, userID domain.ID) ([]org.Affiliation, error)
	OAuthClient(ctx context.Context, id domain.ID) (*oauth.Client, error)
	OAuthResource(ctx context.Context, uri string) (*oauth.Client, error)
	ExpiredOAuthClients(ctx context.Context, now time.Time, limit int) ([]oauth.Client, error)
	GrantsWithID(ctx context.Context, ids []domain.ID) ([]oauth.Grant, error)
	LiveGrants(ctx context.Context, userID, orgID domain.ID, now time.Time) ([]oauth.Grant, error)
}

// Rotations keeps the current refresh token of each grant, as it does for sessions.
type Rotations interface {
	Use(ctx context.Context, s *session.Session, generation int64, replace bool, now time.Time) (r session.Rotation, accepted bool, err error)
	Generation(ctx context.Context, id domain.ID) (int64, error)
}

// Service holds the use cases.
type Service struct {
	commands.Unit[State]
	Secrets   commands.Secrets
	Rotations Rotations
	Devices   Devices
	// Document returns what a client's metadata document says. It counts a fetch against the network.
	Document func(ctx context.Context, address, network string) (oauth.Settings, error)
	// WatchSession has the grant's client told when its session ends.
	WatchSession func(*oauth.Grant) eventstore.Statement
	// OpenRegistration lets clients describe themselves.
	OpenRegistration bool
	// OwnAudience is that of ordinary access tokens, which nothing else may have.
	OwnAudience                        string
	Rotate                             bool
	GrantTTL, RefreshTTL, RefreshGrace time.Duration
}

// Seal encrypts state that a browser or a client carries from one request to the next.
func (s *Service) Seal(purpose string, content any) (string, error) {
	plain, err := json.Marshal(content)
	return s.Secrets.Seal("oauth-"+purpose, plain), err
}

// Open reports whether Seal made the text, for that purpose.
func (s *Service) Open(purpose, sealed string, content any) bool {
	plain, err := s.Secrets.Open("oauth-"+purpose, sealed)
	return err == nil && json.Unmarshal(plain, content) == nil
}
