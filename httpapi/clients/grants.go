package clients

import (
	"slices"
	"time"

	oauthcmd "github.com/gatebook/gatebook/commands/oauth"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	oauthdb "github.com/gatebook/gatebook/projections/oauth"
)

func (h Handlers) grantRoutes() []core.Route {
	return []core.Route{
		{
			Method: "GET", Path: core.Auth + "/grants", Handle: h.listGrants,
			Needs: access.ManageMembership,
			Doc: core.Doc{
				ID: "listGrants", Tag: "Applications", Summary: "List the applications that one has let in",
				Description: "One entry for each application and organisation, however often one has signed in to it. A confined session sees only its organisation's.",
				Params:      []input.Param{input.PageOffset, input.PageLimit}, Answers: core.OK(grantsJSON{}),
			},
		},
		{
			Method: "DELETE", Path: core.Auth + "/grants/:id", Handle: h.revokeGrant,
			Needs: access.ManageMembership, Limit: "revoke", Per: core.PerSession,
			Doc: core.Doc{
				ID: "revokeGrant", Tag: "Applications", Summary: "Revoke an application",
				Description: "Ends all of its tokens for the caller in that organisation.",
				Answers:     core.OK(objects.Message{}), Errors: []*domain.Error{domain.ErrGrantNotFound},
			},
		},
	}
}

type grantJSON struct {
	_ struct{} `name:"Grant" doc:"All that one application may do for the caller in one organisation."`

	ID         domain.ID  `json:"id"`
	ClientID   string     `json:"client_id"`
	ClientName string     `json:"client_name"`
	FirstParty bool       `json:"first_party"`
	Verified   bool       `json:"verified" doc:"False if the application registered itself, so that its name is its own claim."`
	OrgID      domain.ID  `json:"org_id"`
	OrgName    string     `json:"org_name"`
	Scopes     []string   `json:"scopes"`
	Resources  []string   `json:"resources"`
	Offline    bool       `json:"offline" doc:"It outlives a logout."`
	APIAccess  bool       `json:"api_access" doc:"It acts as the caller in this API."`
	CreatedAt  time.Time  `json:"created_at"`
	LastUsedAt *time.Time `json:"last_used_at" doc:"When it last got tokens."`
}

type grantsJSON struct {
	_ struct{} `name:"GrantList" doc:"The applications that the caller has let in, newest first."`

	Grants []grantJSON `json:"grants"`
	Total  int         `json:"total"`
}

// byApplication merges grants, oldest first, into one entry for each application and organisation, newest first.
func byApplication(grants []oauthdb.NamedGrant) []grantJSON {
	entries, places := []grantJSON{}, map[[2]domain.ID]int{}
	for i := range grants {
		g := &grants[i]
		place, known := places[[2]domain.ID{g.ClientID, g.OrgID}]
		if !known {
			place, places[[2]domain.ID{g.ClientID, g.OrgID}] = len(entries), len(entries)
			entries = append(entries, grantJSON{
				ID: g.ID, ClientID: g.Client.ClientID(), ClientName: g.Client.Name, FirstParty: g.Client.FirstParty, Verified: !g.Client.IsSelfRegistered(),
				OrgID: g.OrgID, OrgName: g.OrgName, CreatedAt: g.CreatedAt, Resources: []string{},
			})
		}
		e := &entries[place]
		e.Scopes = objects.List(slices.Compact(slices.Sorted(slices.Values(append(e.Scopes, g.Scopes...)))))
		e.Offline, e.APIAccess = e.Offline || g.IsOffline(), e.APIAccess || g.APIAccess
		if g.ResourceURI != "" && !slices.Contains(e.Resources, g.ResourceURI) {
			e.Resources = append(e.Resources, g.ResourceURI)
		}
		if e.LastUsedAt == nil || g.LastUsedAt.After(*e.LastUsedAt) {
			e.LastUsedAt = objects.Nullable(&g.LastUsedAt)
		}
	}
	slices.Reverse(entries)
	return entries
}

func (h Handlers) listGrants(r *core.Request) error {
	page := r.In.Page()
	if err := r.In.Err(); err != nil {
		return err
	}
	grants, err := h.OAuth.NamedGrants(r.Ctx, r.Principal.User.ID, oauthcmd.Reach(r.Principal), r.Now)
	if err != nil {
		return err
	}
	all := byApplication(grants)
	return r.OK(grantsJSON{Grants: objects.PageOf(all, page), Total: len(all)})
}

func (h Handlers) revokeGrant(r *core.Request) error {
	return r.ActOn("id", h.Commands.RevokeApplication, "The application's access has been revoked.")
}

func (h Handlers) exportGrants(r *core.Request, p core.Person) ([]grantJSON, error) {
	grants, err := h.OAuth.NamedGrants(r.Ctx, p.User.ID, domain.None, r.Now)
	return byApplication(grants), err
}
