// Package pages tests what the server sends for the hosted pages. What a browser makes of it is tested in e2e/browser.
package pages

import (
	"testing"

	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }
