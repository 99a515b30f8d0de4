package pages

import (
	"bytes"
	"encoding/json"
	"html/template"
)

// view is what a template sees.
type view struct {
	Site
	Page page
	// Config is the site as JSON, for the scripts.
	Config string
}

// input describes a labelled field. Its name is the API's, so that errors find it.
type input struct {
	Name, Label, Type, Autocomplete, Hint string
	Optional, ReadOnly                    bool
}

var functions = template.FuncMap{
	"input": func(name, label, kind, autocomplete string) input {
		return input{Name: name, Label: label, Type: kind, Autocomplete: autocomplete}
	},
	"hint":     func(text string, in input) input { in.Hint = text; return in },
	"optional": func(in input) input { in.Optional = true; return in },
	"readonly": func(in input) input { in.ReadOnly = true; return in },
}

func render(p page, site Site) ([]byte, error) {
	parsed, err := template.New("document.html").Funcs(functions).ParseFS(files,
		"templates/layout/document.html", "templates/layout/parts.html", "templates/layout/"+p.layout+".html", "templates/"+p.Name+".html")
	if err != nil {
		return nil, err
	}
	config, err := json.Marshal(site)
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = parsed.Execute(&html, view{Site: site, Page: p, Config: string(config)})
	return html.Bytes(), err
}
