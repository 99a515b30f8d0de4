package access

import (
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestRelatedOriginsArePublishedForBrowsers(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "PASSKEY_ORIGINS="+androidApp+","+relatedOrigin)
	n.Call("GET", "/.well-known/webauthn", nil).Want(200).WantFields("origins", `["`+relatedOrigin+`"]`)
}
