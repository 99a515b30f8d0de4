// Package ledger serves signed checkpoints, their proofs, and evidence bundles.
package ledger

import (
	"math"
	"slices"

	"github.com/gofiber/fiber/v2"
	"golang.org/x/mod/sumdb/tlog"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/projections/ledger"
)

const (
	keyPath = "/.well-known/gatebook-ledger-key"
	tag     = "Proof"
)

var (
	fromParam     = input.Param{Name: "from", Schema: "required type=integer minimum=0", Doc: "The size of the earlier checkpoint."}
	toParam       = input.Param{Name: "to", Schema: "required type=integer minimum=0", Doc: "The size of the later checkpoint."}
	positionParam = input.Param{Name: "position", Schema: "required type=integer minimum=1", Doc: "The event's position in the log."}
	sizeParam     = input.Param{Name: "size", Schema: "required type=integer minimum=1", Doc: "The size of the checkpoint."}
)

// Handlers holds what the routes need.
type Handlers struct{ Ledgers *ledger.Ledgers }

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	return core.Feature{
		Routes: slices.Concat(
			h.routes(core.Auth, "get", "the organisation's", access.ReadAudit),
			h.routes(core.Admin, "operatorGet", "the installation's", access.ReadInstallation),
			[]core.Route{h.evidenceRoute(), {
				Method: "GET", Path: keyPath, Handle: h.key, Needs: access.Public,
				Doc: core.Doc{ID: "getLedgerKey", Tag: tag, Summary: "Get the key that opens checkpoints", Answers: asText("A verifier key of golang.org/x/mod/sumdb/note.")},
			}},
		),
		Tags: []core.Tag{{Name: tag, Doc: "RFC 6962 Merkle trees over the published events, which others can check."}},
	}
}

func asText(doc string) []core.Answer {
	return []core.Answer{{Status: fiber.StatusOK, Doc: doc, File: fiber.MIMETextPlain}}
}

func (h Handlers) routes(prefix, id, whose string, needs access.Permission) []core.Route {
	return []core.Route{
		{
			Method: "GET", Path: prefix + "/ledger/checkpoint", Handle: h.checkpoint, Needs: needs,
			Doc: core.Doc{
				ID: id + "Checkpoint", Tag: tag, Summary: "Get a signed checkpoint of " + whose + " ledger",
				Description: "It covers all that was acknowledged before the request, and proves something only if it is kept elsewhere.",
				Answers:     asText("A C2SP signed note: origin, size and root."), Errors: []*domain.Error{domain.ErrLedgerContradicted},
			},
		},
		{
			Method: "GET", Path: prefix + "/ledger/consistency", Handle: h.consistency, Needs: needs,
			Doc: core.Doc{
				ID: id + "ConsistencyProof", Tag: tag, Summary: "Prove that " + whose + " ledger has only grown",
				Params: []input.Param{fromParam, toParam}, Answers: core.OK(consistencyJSON{}),
			},
		},
		{
			Method: "GET", Path: prefix + "/ledger/inclusion", Handle: h.inclusion, Needs: needs,
			Doc: core.Doc{
				ID: id + "InclusionProof", Tag: tag, Summary: "Prove that an event is in " + whose + " ledger",
				Params: []input.Param{positionParam, sizeParam}, Answers: core.OK(inclusionJSON{}), Errors: []*domain.Error{domain.ErrNotFound},
			},
		},
	}
}

type consistencyJSON struct {
	_ struct{} `name:"ConsistencyProof" doc:"As RFC 6962 defines it."`

	Hashes []string `json:"hashes" doc:"In base64."`
}

type inclusionJSON struct {
	_ struct{} `name:"InclusionProof" doc:"An audit path, as RFC 6962 defines it."`

	Index  int64    `json:"index" doc:"The event's place among the ledger's leaves, from 0."`
	Hashes []string `json:"hashes" doc:"In base64."`
}

func inBase64(proof []tlog.Hash) []string { return objects.Each(proof, (*tlog.Hash).String) }

func ledgerOf(r *core.Request) domain.ID {
	if r.Principal == nil {
		return ledger.Installation
	}
	return r.Principal.Org.ID
}

func number(r *core.Request, p input.Param, least int64) int64 {
	f := r.In.Param(p)
	if !f.Present {
		r.In.Missing(f, "is required")
	}
	return r.In.Integer(f, least, least, math.MaxInt64)
}

func sendText(r *core.Request, text string, err error) error {
	if err != nil {
		return err
	}
	r.HTTP.Set(fiber.HeaderContentType, fiber.MIMETextPlainCharsetUTF8)
	return r.HTTP.SendString(text)
}

// key has no line end, so that note.NewVerifier takes the body as it is.
func (h Handlers) key(r *core.Request) error {
	key, err := h.Ledgers.VerifierKey(r.Ctx)
	return sendText(r, key, err)
}

func (h Handlers) checkpoint(r *core.Request) error {
	c, err := h.Ledgers.Checkpoint(r.Ctx, ledgerOf(r))
	return sendText(r, c.Note, err)
}

func (h Handlers) consistency(r *core.Request) error {
	from := number(r, fromParam, 0)
	to := number(r, toParam, max(from, 0))
	if err := r.In.Err(); err != nil {
		return err
	}
	proof, err := h.Ledgers.Consistency(r.Ctx, ledgerOf(r), from, to)
	if err != nil {
		return err
	}
	return r.OK(consistencyJSON{Hashes: inBase64(proof)})
}

func (h Handlers) inclusion(r *core.Request) error {
	position, size := number(r, positionParam, 1), number(r, sizeParam, 1)
	if err := r.In.Err(); err != nil {
		return err
	}
	index, proof, err := h.Ledgers.Inclusion(r.Ctx, ledgerOf(r), position, size)
	if err != nil {
		return err
	}
	return r.OK(inclusionJSON{Index: index, Hashes: inBase64(proof)})
}
