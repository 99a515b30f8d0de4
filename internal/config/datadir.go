package config

import (
	"crypto/rand"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/gofrs/flock"
)

// SecretKeyFile is the name of the generated secret key in the data folder.
const SecretKeyFile = "secret-key"

func defaultDataDir() (string, error) {
	if os.Geteuid() == 0 {
		return "/var/lib/gatebook", nil
	}
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "gatebook"), nil
	}
	home, err := os.UserHomeDir()
	switch runtime.GOOS {
	case "darwin":
		return filepath.Join(home, "Library", "Application Support", "gatebook"), err
	case "windows":
		return filepath.Join(home, "AppData", "Local", "gatebook"), err
	}
	return filepath.Join(home, ".local", "share", "gatebook"), err
}

// LoadOrCreateSecretKey returns the data folder's secret key, generating it the
// first time. Processes that call it at once get the same one.
func LoadOrCreateSecretKey(dataDir string) (string, error) {
	path := filepath.Join(dataDir, SecretKeyFile)
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if err := createSecretKey(path); err != nil {
			return "", fmt.Errorf("create the secret key: %w", err)
		}
		content, err = os.ReadFile(path)
	}
	if err != nil {
		return "", fmt.Errorf("read the secret key: %w", err)
	}
	key, err := parseSecret(strings.TrimRight(string(content), "\r\n"))
	if err != nil {
		return "", fmt.Errorf("the secret key in %s %w: restore that file from your backup", path, err)
	}
	return key, nil
}

func createSecretKey(path string) error {
	mode := fs.FileMode(0o700)
	if os.Geteuid() == 0 {
		mode = 0o711 // the user that runs embedded Postgres must get through
	}
	if err := os.MkdirAll(filepath.Dir(path), mode); err != nil {
		return err
	}
	lock := flock.New(path + ".lock")
	if err := lock.Lock(); err != nil {
		return err
	}
	defer lock.Close()
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), SecretKeyFile+".new-")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	key := make([]byte, 32)
	rand.Read(key)
	_, err = fmt.Fprintln(file, hex.EncodeToString(key))
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), path); err != nil || runtime.GOOS == "windows" {
		return err
	}
	// The key must survive a power cut, like the data that is encrypted with it.
	dir, err := os.Open(filepath.Dir(path))
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}
