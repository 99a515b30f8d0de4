package apitest

import (
	"testing"

	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// Remote is a node in another process: it can be called, but not looked into. smtp may be nil.
func Remote(t testing.TB, url string, smtp *testenv.SMTPServer) *Node {
	return &Node{t: t, URL: url, SMTP: smtp}
}
