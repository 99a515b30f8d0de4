package testenv

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"os"
	"path/filepath"
	"testing"
)

// Identity is a certificate for 127.0.0.1 that is its own authority, for a server and its clients alike.
type Identity struct {
	Certificate       tls.Certificate
	Pool              *x509.CertPool
	CertFile, KeyFile string
}

// NewIdentity also writes it as PEM files.
func NewIdentity(t testing.TB) Identity {
	t.Helper()
	config, pool, certPEM := loopbackCertificate(t)
	private, keyErr := x509.MarshalPKCS8PrivateKey(config.Certificates[0].PrivateKey)
	keyPEM := pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private})
	dir := t.TempDir()
	id := Identity{Certificate: config.Certificates[0], Pool: pool, CertFile: filepath.Join(dir, "cert.pem"), KeyFile: filepath.Join(dir, "key.pem")}
	if err := errors.Join(keyErr, os.WriteFile(id.CertFile, certPEM, 0o600), os.WriteFile(id.KeyFile, keyPEM, 0o600)); err != nil {
		t.Fatal(err)
	}
	return id
}
