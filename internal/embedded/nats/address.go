package nats

import (
	"os"
	"path/filepath"
)

func addressFile(dataDir string) string { return filepath.Join(dataDir, "nats", "address") }

// LastURL returns the ClientURL of the server that last started on a data folder.
func LastURL(dataDir string) (string, error) {
	address, err := os.ReadFile(addressFile(dataDir))
	return string(address), err
}
