package apikeys

import (
	"context"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/domain/system"
)

// CreateServiceAccount returns a service account of the caller's organisation, and its secrets, which are not kept.
func (s *Service) CreateServiceAccount(ctx context.Context, by commands.Caller, name string, permissions []string) (account *apikey.Key, secrets apikey.Secrets, err error) {
	id := commands.NewID()
	secrets = apikey.NewSecrets(id, randomSecret(), randomSecret())
	err = s.Run(ctx, by, access.ConfigureOrg, func(c *commands.Change) error {
		account = apikey.NewServiceAccount(id, c.Caller.Org.ID)
		held, err := s.serviceAccountsOf(c, account.OrgID)
		if err != nil {
			return err
		}
		return c.On(account).Record(apikey.CreateServiceAccount(len(held), name, permissions, c.Caller.Catalogue, secrets))
	})
	return account, secrets, err
}

// ServiceAccountChange changes the fields that are not nil.
type ServiceAccountChange struct {
	Name        *string
	Permissions *[]string
}

// UpdateServiceAccount also revokes the invitations that it could no longer issue.
func (s *Service) UpdateServiceAccount(ctx context.Context, by commands.Caller, id domain.ID, cmd ServiceAccountChange) (*apikey.Key, error) {
	return s.change(ctx, by, id, func(c *commands.Change, account *apikey.Key) error {
		if cmd.Name != nil {
			c.Record(account, account.Rename(*cmd.Name))
		}
		if cmd.Permissions == nil {
			return nil
		}
		changed, err := account.SetPermissions(*cmd.Permissions, c.Caller.Catalogue)
		if err != nil {
			return err
		}
		return changeAuthority(c, account, changed, c.Caller.Catalogue)
	})
}

// RotateServiceAccount returns new secrets, and ends the old ones at once.
func (s *Service) RotateServiceAccount(ctx context.Context, by commands.Caller, id domain.ID) (*apikey.Key, apikey.Secrets, error) {
	secrets := apikey.NewSecrets(id, randomSecret(), randomSecret())
	account, err := s.change(ctx, by, id, func(c *commands.Change, account *apikey.Key) error {
		c.Record(account, account.Rotate(secrets))
		return nil
	})
	return account, secrets, err
}

// DeleteServiceAccount also revokes its invitations.
func (s *Service) DeleteServiceAccount(ctx context.Context, by commands.Caller, id domain.ID) error {
	_, err := s.change(ctx, by, id, func(c *commands.Change, account *apikey.Key) error {
		return changeAuthority(c, account, &apikey.ServiceAccountDeleted{Reason: "deleted"}, c.Caller.Catalogue)
	})
	return err
}

// change runs a decision about one of the service accounts of the caller's organisation.
func (s *Service) change(ctx context.Context, by commands.Caller, id domain.ID, decide func(*commands.Change, *apikey.Key) error) (account *apikey.Key, err error) {
	err = s.Run(ctx, by, access.ConfigureOrg, func(c *commands.Change) (err error) {
		if account, err = s.In(c).ServiceAccount(ctx, id); err != nil {
			return err
		}
		if account.OrgID != c.Caller.Org.ID {
			return domain.ErrServiceAccountNotFound
		}
		return decide(c, account)
	})
	return account, err
}

// changeAuthority records an event that may take something from a service account, and lets other features follow.
func changeAuthority(c *commands.Change, account *apikey.Key, event apikey.ServiceAccountEvent, defined *role.Catalogue) error {
	if !c.Record(account, event) {
		return nil
	}
	after := &access.Principal{Key: *account, Catalogue: defined}
	after.StandInForServiceAccount()
	return c.ServiceAccountLowered(after)
}

func (s *Service) serviceAccountsOf(c *commands.Change, orgID domain.ID) ([]apikey.Key, error) {
	if err := c.ExpectList(commands.OfOrg(orgID)); err != nil {
		return nil, err
	}
	return s.In(c).ServiceAccounts(c.Ctx, orgID)
}

func (s *Service) deleteWithOrg(c *commands.Change, o *org.Org) error {
	accounts, err := s.serviceAccountsOf(c, o.ID)
	for i := range accounts {
		c.Cascade(&accounts[i], &apikey.ServiceAccountDeleted{Reason: "org_deleted"})
	}
	return err
}

func (s *Service) repeatOnServiceAccount(c *commands.Change, id domain.ID, lost system.ServiceAccountLoss) error {
	p, err := s.In(c).Principal(c.Ctx, access.Credential{APIKeyID: id})
	if err != nil || !p.IsServiceAccount() {
		return err
	}
	account := &p.Key
	if lost.Deleted {
		return changeAuthority(c, account, &apikey.ServiceAccountDeleted{Reason: "deleted"}, p.Catalogue)
	}
	if lost.Rotated {
		c.Record(account, account.VoidSecrets())
	}
	if !lost.PermissionsChanged {
		return nil
	}
	narrowed, err := account.KeepOnly(lost.Permissions, p.Catalogue)
	if err != nil {
		return err
	}
	return changeAuthority(c, account, narrowed, p.Catalogue)
}
