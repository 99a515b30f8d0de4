package cache

import (
	"context"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/annotation"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/appevent"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/domain/directory"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/domain/review"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/signup"
	"github.com/gatebook/gatebook/domain/sso"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/domain/webhook"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/testing/seed"
	"github.com/gatebook/gatebook/internal/testing/testenv"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/members"
	oauthdb "github.com/gatebook/gatebook/projections/oauth"
	"github.com/gatebook/gatebook/projections/principal"
	"github.com/gatebook/gatebook/projections/readmodels"
	"github.com/gatebook/gatebook/projections/roles"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func TestTheCacheAgreesWithTheDatabaseAfterEveryEventType(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	for _, event := range catalog.Events() {
		for _, deactivated := range []bool{false, true} {
			team := w.newTeam(deactivated)
			before := w.wantAgreement(team, "a new team")
			fill(reflect.ValueOf(event).Elem())
			var e seed.Events
			e.Record(team.aggregateOf(t, event), event)
			if event.Type().Name == new(system.Restored).Type().Name {
				w.epoch++
				e.Epoch = w.epoch
			}

			w.append(e)

			after := w.wantAgreement(team, event.Type().Name)
			if _, rotated := event.(*system.KeyRotated); rotated && after.Era() == before.Era() {
				t.Error("the era did not rise, so the signing keys are not reloaded")
			}
		}
	}
}

// policyChanged stands for an event whose aggregate belongs to an organisation, but is not the organisation.
type policyChanged struct{ invite.Resent }

func (*policyChanged) Invalidates() domain.Invalidation { return domain.InvalidateOrg }

func TestAnEventReachesItsWholeOrgOnlyIfItSaysSo(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	for _, event := range []domain.Event{&invite.Resent{}, &policyChanged{}} {
		w.cache.follower.invalidations = invalidations([]domain.Event{event})
		team := w.newTeam(false)
		// An id that shared a bucket with one of the team's would invalidate it by chance.
		invitation := &invite.Invitation{ID: uuid.New(), OrgID: team.org.ID}
		for f := w.cache.follower; team.sharesBucket(f, invitation.ID); {
			invitation.ID = uuid.New()
		}
		credential := team.credentials[0]
		before := check(w.wantAgreement(team, "a new team").Principal(credential))
		var e seed.Events
		e.Record(invitation, event)

		w.append(e)

		view := check(w.cache.View())
		_, listKept := view.CachedMembers(team.org.ID, projections.Page{})
		principalKept := check(view.Principal(credential)) == before
		if _, declares := event.(domain.Invalidator); listKept == declares || principalKept == declares {
			t.Errorf("after %T: list kept %t, principal kept %t", event, listKept, principalKept)
		}
	}
}

type world struct {
	t     *testing.T
	pool  *pgxpool.Pool
	store *eventstore.Store
	cache *Cache
	epoch int
}

func newWorld(t *testing.T) *world {
	pool := testenv.MigratedPool(t)
	store := eventstore.New(pool, eventstore.Options{Projector: projections.Projector{Models: readmodels.All}})
	t.Cleanup(store.Close)
	if err := (projections.Replayer{Models: readmodels.All, Pool: pool, Store: store}).EnsureBuilt(t.Context()); err != nil {
		t.Fatal(err)
	}
	return &world{t: t, pool: pool, store: store, cache: New(pool), epoch: 1}
}

func (w *world) append(e seed.Events) {
	w.t.Helper()
	if _, err := w.store.Append(w.t.Context(), e.Append); err != nil {
		w.t.Fatalf("append %s: %v", e.Events[0].Type, err)
	}
}

// team is an organisation of two. The events under test are about the second member.
type team struct {
	org         org.Org
	user        user.User
	membership  org.Membership
	session     session.Session
	key         apikey.Key
	client      oauth.Client
	unused      oauth.Client
	grant       oauth.Grant
	catalogue   *role.Stream
	credentials []access.Credential
}

func (w *world) newTeam(deactivated bool) *team {
	var (
		e seed.Events
		m = &team{org: org.Org{ID: uuid.New()}}
	)
	m.catalogue = check(roles.NewQueries(w.pool).Catalogue(w.t.Context())).Stream()
	e.Record(&m.org, &org.Created{Name: "Acme"})
	for range 2 {
		m.user = user.User{ID: uuid.New()}
		m.membership, m.session = org.Membership{OrgID: m.org.ID, UserID: m.user.ID}, session.Session{ID: uuid.New(), UserID: m.user.ID}
		e.Record(&m.user, &user.Registered{Email: "ana@example.com", PasswordHash: "hash"})
		e.Record(&m.membership, &org.MemberAdded{Role: domain.Member})
		e.Record(&m.session, &session.Started{OrgID: m.org.ID, ExpiresAt: time.Now().Add(time.Hour)})
		m.credentials = append(m.credentials, access.Credential{UserID: m.user.ID, SessionID: m.session.ID})
	}
	m.key = apikey.Key{ID: uuid.New(), UserID: m.user.ID, OrgID: m.org.ID}
	e.Record(&m.key, &apikey.Created{})
	m.credentials = append(m.credentials, access.Credential{APIKeyID: m.key.ID})
	m.client, m.grant = oauth.Client{ID: uuid.New()}, oauth.Grant{ID: uuid.New(), UserID: m.user.ID, OrgID: m.org.ID}
	e.Record(&m.client, &oauth.ClientCreated{Kind: oauth.ByOperator, Terms: oauth.Terms{AnyOrg: true}})
	e.Record(&m.grant, &oauth.Granted{Consent: oauth.Consent{ClientID: m.client.ID, SessionID: m.session.ID, ExpiresAt: time.Now().Add(time.Hour)}})
	m.credentials = append(m.credentials, access.Credential{Delegated: access.Delegated{GrantID: m.grant.ID}})
	m.unused.ID = uuid.New()
	e.Record(&m.unused, &oauth.ClientRegistered{Kind: oauth.Dynamic})
	m.client.Version, m.unused.Version, m.grant.Version = 1, 1, 1
	m.org.Version, m.user.Version, m.membership.Version, m.session.Version, m.key.Version = 1, 1, 1, 1, 1
	if deactivated {
		e.Record(&user.User{ID: m.user.ID}, &user.Deactivated{})
		m.user.Version++
	}
	w.append(e)
	return m
}

// aggregateOf returns the aggregate on which a command records such an event.
func (m *team) aggregateOf(t *testing.T, event domain.Event) domain.Aggregate {
	switch event.(type) {
	case *oauth.ClientRegistered, *oauth.ClientExpired:
		// The first changes nothing that a grant's principal holds, and the second comes only to a client without grants.
		return &m.unused
	case oauth.ClientEvent:
		return &m.client
	case oauth.GrantEvent:
		return &m.grant
	case user.Event:
		return &m.user
	case org.Event:
		return &m.org
	case org.MemberEvent:
		return &m.membership
	case session.Event:
		return &m.session
	case apikey.Event:
		return &m.key
	case passkey.Event:
		return &passkey.Passkey{ID: uuid.New(), UserID: m.user.ID}
	case invite.Event:
		return &invite.Invitation{ID: uuid.New(), OrgID: m.org.ID}
	case signup.Event:
		return &signup.Request{ID: uuid.New()}
	case sso.Event:
		return &sso.Connection{ID: uuid.New(), OrgID: m.org.ID}
	case webhook.Event:
		return &webhook.Webhook{ID: uuid.New(), OrgID: m.org.ID}
	case *webhook.AdminWarned:
		return webhook.Notice{ID: uuid.New(), WebhookID: uuid.New(), OrgID: m.org.ID, UserID: m.user.ID}
	case sso.IdentityEvent:
		return &sso.Identity{ConnectionID: uuid.New(), UserID: m.user.ID, OrgID: m.org.ID}
	case directory.UserEvent:
		return &directory.User{ID: uuid.New(), OrgID: m.org.ID}
	case directory.GroupEvent:
		return &directory.Group{ID: uuid.New(), OrgID: m.org.ID}
	case directory.TokenEvent:
		return &directory.Token{ID: uuid.New(), OrgID: m.org.ID}
	case review.Event:
		return &review.SignOff{ID: uuid.New(), OrgID: m.org.ID, AuthorID: m.user.ID}
	case *annotation.UserAnnotated:
		return &annotation.Annotation{ID: m.user.ID}
	case *annotation.OrgAnnotated:
		return &annotation.Annotation{ID: m.org.ID, OfOrg: true}
	case *session.ImpersonationRequested:
		return domain.Note{ID: uuid.New(), SubjectID: m.user.ID, OrgID: m.org.ID}
	case *appevent.Recorded:
		return appevent.NewEntry(uuid.New(), m.org.ID, "")
	case *org.RoleWithdrawn:
		return domain.Note{ID: uuid.New(), SubjectID: m.org.ID, OrgID: m.org.ID}
	case *directory.OwnerKept:
		return &directory.Directory{OrgID: m.org.ID}
	}
	switch name := reflect.TypeOf(event).String(); {
	case strings.HasPrefix(name, "*user."):
		return domain.Note{ID: uuid.New(), SubjectID: m.user.ID}
	case strings.HasPrefix(name, "*sso."):
		return sso.Notice{ID: uuid.New(), ConnectionID: uuid.New(), UserID: m.user.ID}
	case strings.HasPrefix(name, "*role."):
		return m.catalogue
	case strings.HasPrefix(name, "*system."):
		return domain.Note{ID: uuid.New(), SubjectID: uuid.New()}
	}
	t.Fatalf("%T is not covered: add its aggregate to aggregateOf", event)
	return nil
}

func (m *team) sharesBucket(f *follower, id domain.ID) bool {
	return slices.ContainsFunc([]domain.ID{m.org.ID, m.credentials[0].UserID, m.user.ID, allMemberLists},
		func(other domain.ID) bool { return f.bucket(other) == f.bucket(id) })
}

// wantAgreement compares every cached answer about the team with the database's, and leaves them cached.
func (w *world) wantAgreement(m *team, after string) View {
	w.t.Helper()
	ctx, view := context.Background(), check(w.cache.View())
	for _, credential := range m.credentials {
		got, want := check(view.Principal(credential)), check(principal.NewQueries(w.pool).Principal(ctx, credential))
		if !reflect.DeepEqual(got, want) {
			w.t.Errorf("after %s the cache has\n%+v, and the database\n%+v", after, got, want)
		}
		if want.User.Version > 0 && want.Org.Version > 0 && check(view.Principal(credential)) != got {
			w.t.Errorf("after %s a principal is not cached", after)
		}
	}
	for _, id := range []domain.ID{m.client.ID, m.unused.ID} {
		if got, want := check(view.OAuthClient(ctx, id)), check(oauthdb.NewQueries(w.pool).OAuthClient(ctx, id)); !reflect.DeepEqual(got, want) {
			w.t.Errorf("after %s the cache has\n%+v, and the database\n%+v", after, got, want)
		}
	}
	encode := func(found []members.Member, total int64) ([]byte, error) { return json.Marshal([]any{found, total}) }
	for _, page := range []projections.Page{{}, {Limit: 1}} {
		found, total, err := members.NewQueries(w.pool).Members(ctx, m.org.ID, page)
		got, want := check(view.Members(ctx, m.org.ID, page, encode)), check(encode(check(found, err), total))
		if string(got) != string(want) {
			w.t.Errorf("after %s the cache has\n%s, and the database\n%s", after, got, want)
		}
	}
	return view
}

// fill sets every field of an event, so that applying it changes something.
func fill(v reflect.Value) {
	switch {
	case v.Type() == reflect.TypeFor[domain.ID]():
		v.Set(reflect.ValueOf(uuid.New()))
	case v.Type() == reflect.TypeFor[time.Time]():
		v.Set(reflect.ValueOf(time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)))
	case v.Type() == reflect.TypeFor[json.RawMessage]():
		v.SetBytes([]byte(`{}`))
	case v.Kind() == reflect.String:
		v.SetString("changed")
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.CanInt():
		v.SetInt(3)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0))
	case v.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			fill(field)
		}
	}
}

func check[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
