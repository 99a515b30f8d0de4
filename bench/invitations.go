//go:build bench

package main

import (
	"cmp"
	"crypto/rand"
	"time"
)

const invitingOrgs = 100

// invitations has the owners of 100 organisations invite new addresses. The mailer works meanwhile.
func (in *installation) invitations(node *process) func(time.Duration) (sample, error) {
	load := in.settled(closedLoop(node.addr, connections, func(c *connection, person int) error {
		// Steps of the number of connections keep each organisation on one connection.
		org := person % (4 * connections)
		if org >= invitingOrgs {
			org -= connections
		}
		owner := org * orgSize * tokensInUse / baseUsers
		_, err := c.call("POST"+api+"/invitations", in.access[owner], `{"email":"`+rand.Text()+`@example.com"}`, `"pending"`)
		return err
	}))
	return func(length time.Duration) (sample, error) {
		measured, err := load(length)
		// The tables begin empty. Autovacuum would bring their statistics up within a minute, and so only for the later rounds.
		return measured, cmp.Or(err, in.exec(in.core.DatabaseURL, "VACUUM ANALYZE invitations, mail_deliveries"))
	}
}

// settled keeps what a load leaves to the workers out of the next measurement, and notes how long it took them.
func (in *installation) settled(load func(time.Duration) (sample, error)) func(time.Duration) (sample, error) {
	return func(length time.Duration) (sample, error) {
		measured, err := load(length)
		ended := time.Now()
		err = cmp.Or(err, in.settle())
		measured.took = time.Since(ended)
		return measured, err
	}
}
