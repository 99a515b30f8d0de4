//go:build bench

package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/config"
	hashing "github.com/gatebook/gatebook/internal/password"
)

const (
	baseUsers     = 10_000
	operatorToken = "only-for-the-benchmark-0123456789abcdef"
	asOperator    = "Authorization: Bearer " + operatorToken
	api           = " /api/v1/auth"
)

// installation is one database of Gatebook's, with its NATS and the people who are signed in to it.
type installation struct {
	*lab
	name     string
	users    int
	settings map[string]string
	core     *app.Core
	node     *process
	// Each of these has an entry for each person in use. The first two are header lines.
	access, keys, refresh []string
	edits                 []int
}

// install imports the users. They share a password, and so a hash.
func (s *suite) install(name string, users int) (*installation, error) {
	database, databaseErr := s.newDatabase(name)
	nats, natsErr := s.serveHelper(name+"-nats", "nats", filepath.Join(s.dir, name+"-nats"))
	hash, hashErr := hashing.New(1, 1).Hash(s.ctx, password)
	if err := errors.Join(databaseErr, natsErr, hashErr); err != nil {
		return nil, err
	}
	in := &installation{lab: s.lab, name: name, users: users, settings: map[string]string{
		"GATEBOOK_DATABASE_URL": database, "GATEBOOK_NATS_URL": "nats://" + nats.addr, "GATEBOOK_DATA_DIR": filepath.Join(s.dir, name),
		"GATEBOOK_SECRET_KEY": "a-key-" + operatorToken, "GATEBOOK_ADMIN_TOKENS": "bench:read:" + operatorToken,
	}}
	file := bytes.NewBufferString("email,name,org_name,email_verified,password_hash\n")
	for i := range users {
		fmt.Fprintf(file, "person%d@example.com,Person %d,Org %d,true,%q\n", i, i, i/orgSize, hash)
	}
	path := filepath.Join(s.dir, name+".csv")
	if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
		return nil, err
	}
	imported, err := timeCommand(in.command(nil, "import", path))
	if err != nil {
		return nil, err
	}
	imported.rate = float64(users) / imported.took.Seconds()
	s.results[name+"/import"] = []sample{imported}

	cfg, err := config.FromEnv(func(name string) (string, bool) { value, ok := in.settings[name]; return value, ok })
	if err != nil {
		return nil, err
	}
	if in.core, err = app.Open(s.ctx, cfg, app.Options{}); err != nil {
		return nil, err
	}
	s.closers = append(s.closers, in.core.Close)
	return in, nil
}

func (in *installation) command(more []string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(in.ctx, in.gatebook, args...)
	cmd.Env = more
	for name, value := range in.settings {
		cmd.Env = append(cmd.Env, name+"="+value)
	}
	return cmd
}

func (in *installation) startNode(name, rateLimits string, args ...string) (*process, error) {
	settings := []string{"GATEBOOK_RATE_LIMITS=" + rateLimits}
	var metrics string
	if *profiles != "" {
		port, err := freePort()
		if err != nil {
			return nil, err
		}
		metrics = loopback(port)
		settings = append(settings, "GATEBOOK_METRICS_LISTEN="+metrics)
	}
	node, err := in.serve(name, func(port int) *exec.Cmd {
		return in.command(append(settings, "GATEBOOK_LISTEN="+loopback(port)), append([]string{"serve"}, args...)...)
	})
	if err != nil {
		return nil, err
	}
	node.metrics = metrics
	return node, forEveryone(node.addr, func(c *connection, person int) (err error) {
		if person == 0 {
			_, err = c.call("GET /readyz", "", "", "ok")
		}
		return err
	})
}

func credentials(user int) string {
	return fmt.Sprintf(`{"email":"person%d@example.com","password":%q}`, user, password)
}

// userOf spreads the people in use evenly over all users.
func (in *installation) userOf(person int) int { return person * in.users / tokensInUse }

func (in *installation) signEveryoneIn() error {
	in.access, in.keys, in.refresh = make([]string, tokensInUse), make([]string, tokensInUse), make([]string, tokensInUse)
	in.edits = make([]int, tokensInUse)
	return forEveryone(in.node.addr, func(c *connection, person int) error {
		body, err := c.call("POST"+api+"/login", "Token-Delivery: body", credentials(in.userOf(person)), `"refresh_token"`)
		if err != nil {
			return err
		}
		in.access[person], in.refresh[person] = "Authorization: Bearer "+stringField(body, "access_token"), stringField(body, "refresh_token")
		body, err = c.call("POST"+api+"/api-keys", in.access[person], `{"name":"bench"}`, `"key"`)
		in.keys[person] = "Authorization: Bearer " + stringField(body, "key")
		return err
	})
}

// settle waits until the relay and the mailer have nothing left to do.
func (in *installation) settle() error {
	for deadline := time.Now().Add(5 * time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		status, err := in.core.Status(in.ctx)
		if err != nil || status.Relay.Lag == 0 && status.Mail.Pending == 0 {
			return err
		}
	}
	return errors.New("the relay or the mailer did not catch up")
}
