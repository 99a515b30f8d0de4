package clients

import (
	"github.com/gofiber/fiber/v2"

	oauthcmd "github.com/gatebook/gatebook/commands/oauth"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
)

// kind is what differs between the routes of clients and those of resources.
type kind struct {
	stored oauth.Kind
	// name is in operation ids, and noun in paths and summaries.
	name, noun string
	notFound   *domain.Error
	// body and change are values of the types that read takes its fields from.
	body, change any
	// read returns what the request's fields do to settings. On creation the required ones must be there.
	read func(in *input.Reader, creating bool) func(*oauth.Settings)
	one  func(*oauth.Client) any
	// withSecret is one with the secret, which is empty for a public client.
	withSecret func(c *oauth.Client, secret string) any
	list       func(all []oauth.Client, total int64) any
}

type kindHandlers struct {
	Handlers
	kind
}

func (k kind) routes(shared Handlers) []core.Route {
	h, path, sample := kindHandlers{shared, k}, core.Admin+"/"+k.noun+"s", &oauth.Client{}
	doc := func(id, summary string, answers []core.Answer, errors ...*domain.Error) core.Doc {
		return core.Doc{ID: "operator" + id, Tag: "Operator", Summary: summary, Answers: answers, Errors: errors}
	}
	create := doc("Create"+k.name, "Add an OAuth "+k.noun, core.Created(k.withSecret(sample, "")))
	if create.Body = k.body; k.stored == oauth.Resource {
		create.Errors = []*domain.Error{domain.ErrResourceExists}
	}
	list := doc("List"+k.name+"s", "List the OAuth "+k.noun+"s", core.OK(k.list(nil, 0)))
	list.Params = []input.Param{input.PageOffset, input.PageLimit}
	update := doc("Update"+k.name, "Change an OAuth "+k.noun, core.OK(k.one(sample)), k.notFound)
	update.Body, update.Description = k.change, "Absent fields stay. Tokens that the change no longer allows are refused at once."
	write := func(method, path string, handle func(*core.Request) error, doc core.Doc) core.Route {
		return core.Route{Method: method, Path: path, Handle: handle, Needs: access.ManageInstallation, Limit: "operator-write", Doc: doc}
	}
	return []core.Route{
		write("POST", path, h.create, create),
		{Method: "GET", Path: path, Handle: h.readAll, Needs: access.ReadInstallation, Doc: list},
		{Method: "GET", Path: path + "/:id", Handle: h.readOne, Needs: access.ReadInstallation, Doc: doc("Get"+k.name, "Read an OAuth "+k.noun, core.OK(k.one(sample)), k.notFound)},
		write("PATCH", path+"/:id", h.update, update),
		write("POST", path+"/:id/rotate", h.rotate, doc("Rotate"+k.name, "Replace an OAuth "+k.noun+"'s secret at once", core.OK(k.withSecret(sample, "")), k.notFound)),
		write("DELETE", path+"/:id", h.remove, doc("Delete"+k.name, "Delete an OAuth "+k.noun+", and end its grants", core.OK(objects.Message{}), k.notFound)),
	}
}

func (h kindHandlers) target(r *core.Request) (oauthcmd.Target, error) {
	return oauthcmd.Target{ID: r.In.PathID("id"), Resource: h.stored == oauth.Resource}, r.In.Err()
}

func (h kindHandlers) create(r *core.Request) error {
	var settings oauth.Settings
	h.read(r.In, true)(&settings)
	if r.In.Blame(settings.Check(h.stored)); r.In.Err() != nil {
		return r.In.Err()
	}
	client, secret, err := h.Commands.AddClient(r.Ctx, r.Caller(), h.stored, settings)
	if err != nil {
		return err
	}
	return r.Answer(fiber.StatusCreated, h.withSecret(client, secret))
}

func (h kindHandlers) readAll(r *core.Request) error {
	page := r.In.Page()
	if err := r.In.Err(); err != nil {
		return err
	}
	all, total, err := h.OAuth.OAuthClients(r.Ctx, h.stored == oauth.Resource, page)
	if err != nil {
		return err
	}
	return r.OK(h.list(all, total))
}

func (h kindHandlers) readOne(r *core.Request) error {
	target, err := h.target(r)
	if err != nil {
		return err
	}
	client, err := h.OAuth.OAuthClient(r.Ctx, target.ID)
	if err == nil {
		err = target.In(client)
	}
	if err != nil {
		return err
	}
	return r.OK(h.one(client))
}

func (h kindHandlers) update(r *core.Request) error {
	edit := h.read(r.In, false)
	target, err := h.target(r)
	if err != nil {
		return err
	}
	client, err := h.Commands.UpdateClient(r.Ctx, r.Caller(), target, edit)
	if err != nil {
		return err
	}
	return r.OK(h.one(client))
}

func (h kindHandlers) rotate(r *core.Request) error {
	target, err := h.target(r)
	if err != nil {
		return err
	}
	client, secret, err := h.Commands.RotateClientSecret(r.Ctx, r.Caller(), target)
	if err != nil {
		return err
	}
	return r.OK(h.withSecret(client, secret))
}

func (h kindHandlers) remove(r *core.Request) error {
	target, err := h.target(r)
	if err != nil {
		return err
	}
	return r.Done(h.Commands.RemoveClient(r.Ctx, r.Caller(), target), "The "+h.noun+" has been deleted.")
}
