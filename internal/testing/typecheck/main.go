// Command typecheck checks the module's source for the operating systems that it is given.
// It takes seconds, where a build for each would compile every dependency again.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

// listed is a package as `go list` describes it.
type listed struct {
	ImportPath, Dir string
	GoFiles         []string
	ImportMap       map[string]string
	DepOnly         bool
}

// importer resolves one package's imports among those that are checked.
type importer struct {
	checked map[string]*types.Package
	renamed map[string]string
}

func (i importer) Import(path string) (*types.Package, error) {
	if vendored, is := i.renamed[path]; is {
		path = vendored
	}
	return i.checked[path], nil
}

func main() {
	log.SetFlags(0)
	for _, system := range os.Args[1:] {
		if err := check(system); err != nil {
			log.Fatalf("%s: %v", system, err)
		}
	}
}

func check(system string) error {
	list := exec.Command("go", "list", "-deps", "-json=ImportPath,Dir,GoFiles,ImportMap,DepOnly", "./...")
	list.Env, list.Stderr = append(os.Environ(), "GOOS="+system, "CGO_ENABLED=0"), os.Stderr
	output, err := list.Output()
	positions, checked := token.NewFileSet(), map[string]*types.Package{"unsafe": types.Unsafe}
	// Each package is listed after those that it imports.
	for packages := json.NewDecoder(bytes.NewReader(output)); err == nil && packages.More(); {
		var p listed
		if err = packages.Decode(&p); err == nil && checked[p.ImportPath] == nil {
			checked[p.ImportPath], err = p.check(positions, checked)
		}
	}
	return err
}

func (p listed) check(positions *token.FileSet, checked map[string]*types.Package) (*types.Package, error) {
	var (
		files  []*ast.File
		faults []error
	)
	for _, name := range p.GoFiles {
		file, err := parser.ParseFile(positions, filepath.Join(p.Dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	config := types.Config{
		Importer: importer{checked, p.ImportMap}, IgnoreFuncBodies: p.DepOnly,
		Error: func(err error) { faults = append(faults, err) },
	}
	result, _ := config.Check(p.ImportPath, positions, files, nil) // Error has had every fault.
	return result, errors.Join(faults...)
}
