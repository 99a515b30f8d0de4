// Package e2e tests Gatebook from outside, through its API and its command line.
package openapi_test

import (
	"testing"

	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }
