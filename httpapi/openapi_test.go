package httpapi

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/gatebook/gatebook/httpapi/core/openapi"
)

var update = flag.Bool("update", false, "rewrite openapi.yaml")

func TestTheOpenAPIDocumentIsCurrent(t *testing.T) {
	generated, err := openapi.Generate(declared())
	if err != nil {
		t.Fatal(err)
	}
	if *update {
		if err := os.WriteFile("openapi.yaml", []byte(generated), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if generated != OpenAPI() {
		t.Error("openapi.yaml is stale: run go generate ./httpapi")
	}
}

// Generated clients use these names, so the list only grows, with each release.
func TestReleasedOperationsAndSchemasKeepTheirNames(t *testing.T) {
	document, err := openapi3.NewLoader().LoadFromData([]byte(OpenAPI()))
	if err != nil {
		t.Fatal(err)
	}
	served := map[string]bool{}
	for path, item := range document.Paths.Map() {
		for method, operation := range item.Operations() {
			served[fmt.Sprint("operation ", operation.OperationID, " ", method, " ", path)] = true
		}
	}
	for name := range document.Components.Schemas {
		served["schema "+name] = true
	}
	released, err := os.ReadFile("testdata/released_names.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.SplitSeq(strings.TrimSpace(string(released)), "\n") {
		if !served[line] {
			t.Errorf("the document has lost the %s", line)
		}
	}
}
