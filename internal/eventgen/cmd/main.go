// Command cmd writes the Go files of package eventgen. Its argument is the root of the module.
package main

import (
	"log"
	"os"
	"path/filepath"

	"github.com/gatebook/gatebook/internal/eventgen"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("run it with: go generate ./...")
	}
	if err := write(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func write(root string) error {
	events, err := eventgen.Scan(os.DirFS(root))
	if err != nil {
		return err
	}
	files, err := eventgen.GoFiles(events)
	if err != nil {
		return err
	}
	for name, source := range files {
		if err := os.WriteFile(filepath.Join(root, name), source, 0o644); err != nil {
			return err
		}
	}
	return nil
}
