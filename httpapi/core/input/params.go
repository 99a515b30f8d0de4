package input

import (
	"strings"
	"unicode/utf8"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections"
)

// Location is where a request carries a parameter.
type Location int

// The locations of a parameter.
const (
	InQuery Location = iota
	InHeader
	InPath
)

// Param declares a parameter, both for Reader.Param and for the OpenAPI document.
type Param struct {
	Name string
	In   Location
	// Schema has the options of a schema tag, which package openapi lists. Without any, the parameter is an optional string.
	Schema string
	Doc    string
}

// The sizes of a page of a list.
const (
	DefaultPageSize = 50
	MaxPageSize     = 200
	maxOffset       = 1<<31 - 1
)

// The parameters that Reader.Page reads.
var (
	PageOffset = Param{Name: "page[offset]", Schema: "type=integer minimum=0 default=0"}
	PageLimit  = Param{Name: "page[limit]", Schema: "type=integer minimum=1 maximum=200 default=50"}
)

// OrgFilter narrows an operator's list to one organisation.
var OrgFilter = Param{Name: "org_id", Schema: "format=uuid", Doc: "Only this organisation."}

// SearchFilter is the parameter that Reader.Search reads.
var SearchFilter = Param{Name: "search", Schema: "maxLength=255", Doc: "Part of a name or an address, in any letter case. It has no wildcards."}

// Param returns a parameter as it arrived.
func (in *Reader) Param(p Param) Field {
	switch p.In {
	case InHeader:
		text := in.http.Get(p.Name)
		return Field{Name: p.Name, Present: text != "", Text: text}
	case InPath:
		return Field{Name: p.Name, Present: true, Text: in.http.Params(p.Name)}
	}
	args := in.http.Context().QueryArgs()
	return Field{Name: p.Name, Present: args.Has(p.Name), Text: string(args.Peek(p.Name))}
}

// PathID reads a UUID from the path.
func (in *Reader) PathID(name string) domain.ID {
	if name == "id" && in.idParam != "" {
		name = in.idParam
	}
	return in.ID(in.Param(Param{Name: name, In: InPath}))
}

// ReadIDFrom makes PathID("id") read another parameter, for a handler that is served under a longer path.
func (in *Reader) ReadIDFrom(name string) { in.idParam = name }

// Page reads PageOffset and PageLimit.
func (in *Reader) Page() projections.Page {
	return projections.Page{
		Offset: int(in.Integer(in.Param(PageOffset), 0, 0, maxOffset)),
		Limit:  int(in.Integer(in.Param(PageLimit), DefaultPageSize, 1, MaxPageSize)),
	}
}

// Search reads SearchFilter, without the space around it.
func (in *Reader) Search() projections.Search {
	f := in.Param(SearchFilter)
	text := strings.TrimSpace(in.OptionalText(f))
	if utf8.RuneCountInString(text) > domain.MaxName {
		in.Check(f, domain.TooLong(domain.MaxName))
	}
	return projections.Search(text)
}
