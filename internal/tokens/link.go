package tokens

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"time"

	"github.com/gatebook/gatebook/domain"
)

// linkBody is a mailed token before its MAC. It is binary to keep the URL short,
// and leaves the kind out because each kind has its own key.
type linkBody struct {
	ID, SubjectID domain.ID
	Generation    int64
	Epoch         int32
	ExpiresAt     int64
}

var (
	linkEncoding = base64.RawURLEncoding.Strict()
	linkSize     = binary.Size(linkBody{})
)

// IssueLink returns a link's token, which is the same every time.
func (t *Tokens) IssueLink(link domain.Link) (string, error) {
	body, err := binary.Append(nil, binary.BigEndian, linkBody{link.ID, link.SubjectID, link.Generation, int32(link.Epoch), link.ExpiresAt.UnixMicro()})
	return linkEncoding.EncodeToString(append(body, mac(t.linkKeys(link.Kind)[0], body)...)), err
}

// ParseLink accepts a genuine, unexpired token of one of the kinds.
func (t *Tokens) ParseLink(token string, now time.Time, kinds ...domain.MailKind) (domain.Link, bool) {
	raw, err := linkEncoding.DecodeString(token)
	if err != nil || len(raw) != linkSize+sha256.Size {
		return domain.Link{}, false
	}
	var body linkBody
	if _, err := binary.Decode(raw, binary.BigEndian, &body); err != nil {
		return domain.Link{}, false
	}
	for _, kind := range kinds {
		for _, key := range t.linkKeys(kind) {
			if hmac.Equal(mac(key, raw[:linkSize]), raw[linkSize:]) {
				link := domain.Link{
					ID: body.ID, Kind: kind, SubjectID: body.SubjectID, Generation: body.Generation,
					Epoch: int(body.Epoch), ExpiresAt: time.UnixMicro(body.ExpiresAt).UTC(),
				}
				return link, now.Before(link.ExpiresAt)
			}
		}
	}
	return domain.Link{}, false
}

func (t *Tokens) linkKeys(kind domain.MailKind) [][]byte { return t.keysFor("link/" + string(kind)) }

func mac(key, message []byte) []byte {
	h := hmac.New(sha256.New, key)
	h.Write(message)
	return h.Sum(nil)
}
