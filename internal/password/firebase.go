package password

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"fmt"
	"regexp"
	"slices"
)

// Firebase's hash is the project's signer key, encrypted with AES-CTR under the password's scrypt.
// Hash and signer key together give the key stream, which depends on the password alone. What is
// stored is a digest of that stream, so the signer key is kept nowhere, and cannot be worked out
// even by someone who has the database and knows a password.
const (
	firebasePrefix = "$firebase-scrypt$"
	// keyedFirebasePrefix starts Supabase's form, which holds the signer key and so is never stored.
	keyedFirebasePrefix = "$fbscrypt$"
	// firebaseLength is that of the AES key, of the part of its stream that is checked, and of the digest.
	firebaseLength = 32
)

// Firebase holds a project's password hash parameters, as its console shows them.
type Firebase struct {
	SignerKey, SaltSeparator string
	Rounds, MemCost          string
}

// Check says what is wrong with the parameters, without quoting them.
func (f Firebase) Check() error {
	_, err := f.Import("c2FsdA", f.SignerKey)
	return err
}

// Import returns what is to be stored for one account's salt and hash, both in base64.
func (f Firebase) Import(saltText, hashText string) (string, error) {
	const kind = "Firebase"
	key, keyErr := decodePart(kind, "signer key", f.SignerKey, firebaseLength)
	separator, separatorErr := decodePart(kind, "salt separator", f.SaltSeparator, 0)
	salt, saltErr := decodePart(kind, "salt", saltText, 1)
	hash, hashErr := decodePart(kind, "digest", hashText, firebaseLength)
	for _, err := range []error{keyErr, separatorErr, saltErr, hashErr} {
		if err != nil {
			return "", err
		}
	}
	if len(hash) != len(key) {
		return "", errors.New("the Firebase hash is not as long as the signer key: one of them is cut off")
	}
	subtle.XORBytes(hash, hash, key)
	digest := sha256.Sum256(hash[:firebaseLength])
	encode := base64.RawStdEncoding.EncodeToString
	return Import(fmt.Sprintf("%sln=%d,r=%d,p=1$%s$%s", firebasePrefix, number(f.MemCost), number(f.Rounds), encode(slices.Concat(salt, separator)), encode(digest[:])))
}

var keyedFirebase = regexp.MustCompile(`^\$fbscrypt\$v=1,n=(\d+),r=(\d+),p=1(?:,ss=([^,$]*))?,sk=([^,$]+)\$([^$]+)\$([^$]+)$`)

func importKeyedFirebase(hash string) (string, error) {
	m := keyedFirebase.FindStringSubmatch(hash)
	if m == nil {
		return "", errors.New("malformed Firebase hash: expected $fbscrypt$v=1,n=…,r=…,p=1,ss=…,sk=…$salt$digest")
	}
	return Firebase{MemCost: m[1], Rounds: m[2], SaltSeparator: m[3], SignerKey: m[4]}.Import(m[5], m[6])
}

func firebaseDigest(key []byte) ([]byte, error) {
	block, err := aes.NewCipher(key)
	if err != nil {
		return nil, err
	}
	stream := make([]byte, firebaseLength)
	cipher.NewCTR(block, make([]byte, aes.BlockSize)).XORKeyStream(stream, stream)
	digest := sha256.Sum256(stream)
	return digest[:], nil
}
