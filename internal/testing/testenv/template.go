package testenv

import (
	"context"
	"sync"
	"testing"
)

// Template is a database that is set up once for a test binary. Each test gets a copy,
// which costs much less than setting up a database of its own.
type Template struct {
	// Prepare sets up the empty database at url, and closes every connection to it.
	Prepare func(ctx context.Context, url string) error

	once sync.Once
	name string
	err  error
}

// Database returns the URL of a new copy on the shared server.
func (p *Template) Database(t testing.TB) string {
	t.Helper()
	server := sharedServer(t)
	p.once.Do(func() {
		p.name = newDatabaseName()
		if p.err = tryToExecute(server, "CREATE DATABASE "+p.name); p.err == nil {
			p.err = p.Prepare(context.Background(), databaseURL(server, p.name))
		}
	})
	if p.err != nil {
		t.Fatalf("prepare a template database: %v", p.err)
	}
	return copyDatabase(t, p.name)
}
