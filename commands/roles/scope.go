package roles

import (
	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/role"
)

// scope is where a change defines roles: an organisation, or if org is nil the installation.
type scope struct {
	change *commands.Change
	id     domain.ID
	org    *org.Org
	book   role.Book
}

func (s *Service) scopeOf(c *commands.Change, o *org.Org) (in scope, err error) {
	in = scope{change: c, id: role.Installation, org: o}
	if o != nil {
		in.id = o.ID
	}
	if in.book, err = s.In(c).Book(c.Ctx, in.id); err == nil {
		c.Expect(in.book.Catalogue.Stream())
	}
	return in, err
}

func (s *Service) scopeWithID(c *commands.Change, id domain.ID) (scope, error) {
	if id == role.Installation {
		return s.scopeOf(c, nil)
	}
	o, err := s.In(c).Org(c.Ctx, id)
	if err != nil {
		return scope{}, err
	}
	if !o.Exists() {
		return scope{}, domain.ErrOrgNotFound
	}
	return s.scopeOf(c, o)
}

func (in scope) define(wanted role.Definition) error {
	d, err := in.book.Define(in.id, wanted)
	switch {
	case err != nil || d == nil:
	case in.org == nil:
		in.change.Record(in.book.Catalogue.Stream(), &role.Defined{Definition: *d})
	default:
		in.change.Record(in.org, &org.RoleDefined{Definition: *d})
	}
	return err
}

func (s *Service) delete(in scope, slug string) error {
	d, err := in.book.Delete(in.id, slug)
	switch {
	case err != nil:
	case in.org == nil:
		in.change.Record(in.book.Catalogue.Stream(), &role.Deleted{Deletion: *d})
		var orgIDs []domain.ID
		orgIDs, err = s.In(in.change).OrgsThatGave(in.change.Ctx, slug)
		for _, id := range orgIDs {
			in.change.Record(domain.Note{ID: commands.NewID(), SubjectID: id, OrgID: id}, &org.RoleWithdrawn{Slug: slug})
		}
	default:
		in.change.Record(in.org, &org.RoleDeleted{Deletion: *d})
	}
	return err
}
