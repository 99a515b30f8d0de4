package ledger

import (
	"archive/zip"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/gofiber/fiber/v2"
	"github.com/klauspost/compress/flate"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/projections/ledger"
)

const mimeZIP = "application/zip"

//go:embed how-to-check.txt
var howToCheck string

func (h Handlers) evidenceRoute() core.Route {
	return core.Route{
		Method: "GET", Path: core.Auth + "/evidence", Handle: h.evidence, Needs: access.ReadAudit,
		Doc: core.Doc{
			ID: "getEvidence", Tag: tag, Summary: "Download the organisation's history, with its proof",
			Answers: []core.Answer{{Status: fiber.StatusOK, File: mimeZIP, Doc: "events.jsonl, checkpoint, names.json and README.txt. `gatebook evidence` checks it."}},
			Errors:  []*domain.Error{domain.ErrLedgerContradicted, domain.RateLimited(0)},
		},
	}
}

type orgJSON struct {
	ID   domain.ID `json:"id"`
	Name string    `json:"name"`
}

func (h Handlers) evidence(r *core.Request) error {
	org := orgJSON{r.Principal.Org.ID, r.Principal.Org.Name}
	checkpoint, err := h.Ledgers.Checkpoint(r.Ctx, org.ID)
	if err != nil {
		return err
	}
	return r.Download(mimeZIP, "evidence.zip", func(ctx context.Context, w io.Writer) error {
		text := func(content string) func(io.Writer) error {
			return func(w io.Writer) error {
				_, err := io.WriteString(w, content)
				return err
			}
		}
		events := func(w io.Writer) error {
			return h.Ledgers.Each(ctx, org.ID, checkpoint, r.Step, func(line []byte) error {
				_, err := w.Write(append(line, '\n'))
				return err
			})
		}
		archive := zip.NewWriter(w)
		archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
		for _, file := range []struct {
			name  string
			write func(io.Writer) error
		}{
			{"README.txt", text(strings.Replace(howToCheck, "{{.KeyURL}}", r.PublicURL()+keyPath, 1))},
			{"checkpoint", text(checkpoint.Note)},
			{"events.jsonl", events},
			{"names.json", func(w io.Writer) error { return h.writeNames(ctx, r, w, org) }},
		} {
			entry, err := archive.CreateHeader(&zip.FileHeader{Name: file.name, Method: zip.Deflate, Modified: r.Now})
			if err == nil {
				err = file.write(entry)
			}
			if err != nil {
				return err
			}
		}
		return archive.Close()
	})
}

// writeNames writes {"org": {"id", "name"}, "people": {ID: {"name", "email"}}}, a page of people at a time.
func (h Handlers) writeNames(ctx context.Context, r *core.Request, w io.Writer, org orgJSON) error {
	encoded, err := json.Marshal(org)
	if err == nil {
		_, err = fmt.Fprintf(w, `{"org":%s,"people":{`, encoded)
	}
	for after, separator := domain.None, ""; err == nil; {
		var people []ledger.Person
		err = r.Step(ctx, func(ctx context.Context) (err error) {
			people, err = h.Ledgers.People(ctx, org.ID, after)
			return err
		})
		if err == nil && len(people) == 0 {
			_, err = io.WriteString(w, "\n}}\n")
			break
		}
		for i := 0; i < len(people) && err == nil; i++ {
			if encoded, err = json.Marshal(people[i]); err == nil {
				_, err = fmt.Fprintf(w, "%s\n\"%s\":%s", separator, people[i].ID, encoded)
			}
			after, separator = people[i].ID, ","
		}
	}
	return err
}
