package config

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
)

// readCertificates returns the content of a PEM file that holds at least one certificate.
func readCertificates(path string) (string, error) {
	content, err := readFile(path)
	if err == nil && !x509.NewCertPool().AppendCertsFromPEM([]byte(content)) {
		err = errors.New("names a file without a PEM certificate")
	}
	return content, err
}

// keyPair checks the two settings that name a certificate and its private key.
func (r *resolver) keyPair(certSetting, keySetting *string) {
	cert, key := read(r, certSetting, readCertificates), read(r, keySetting, readFile)
	r.require(certSetting, *certSetting == "" || *keySetting != "", "needs "+r.names[keySetting])
	r.require(keySetting, *keySetting == "" || *certSetting != "", "needs "+r.names[certSetting])
	if *certSetting != "" && !r.failed[certSetting] {
		_, err := tls.X509KeyPair([]byte(cert), []byte(key))
		r.require(keySetting, err == nil, "must name the unencrypted PEM key that belongs to "+r.names[certSetting])
	}
}
