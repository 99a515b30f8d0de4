package admin

import (
	"encoding/json"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/annotation"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/expand"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/annotations"
)

var externalIDParam = input.Param{Name: "external_id", Doc: "Only the one with this id in another system."}

func readNotes(r *core.Request, externalID, metadata input.Field) annotation.Change {
	return annotation.Change{
		ExternalID: input.Given(externalID, r.In.OptionalName),
		Metadata: input.Given(metadata, func(f input.Field) json.RawMessage {
			// Stored, it is escaped as Go escapes JSON. Doing so now lets the same value be seen as no change.
			escaped, err := json.Marshal(r.In.Object(f, annotation.MaxMetadata))
			if text := string(escaped); err != nil || text == "{}" || text == "null" {
				return nil
			}
			return escaped
		}),
	}
}

// holderOf returns who has an external id, or an id that nobody has.
func holderOf(r *core.Request, db projections.DB, ofOrg bool, externalID string) (domain.ID, error) {
	found, err := annotations.NewQueries(db).WithExternalIDs(r.Ctx, ofOrg, externalID)
	if len(found) == 0 {
		return domain.None, err
	}
	return found[0].ID, nil
}

func (h Handlers) reader(r *core.Request, db projections.DB) expand.Reader {
	return expand.Reader{DB: db, Plans: h.Commands.Plans, Now: r.Now}
}

type notesJSON struct {
	_ struct{} `name:"ExportedNotes" doc:"The operator's notes. Only the operator's export has the metadata."`

	expand.Notes
}

func (h Handlers) exportNotes(r *core.Request, p core.Person) (notesJSON, error) {
	found, err := annotations.NewQueries(h.Pool).Annotations(r.Ctx, p.User.ID)
	notes := found[p.User.ID]
	if r.Operator == nil {
		notes.Metadata = nil
	}
	return notesJSON{Notes: expand.NotesOf(notes)}, err
}
