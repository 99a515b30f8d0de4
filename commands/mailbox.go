package commands

import (
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

// proof says who showed that they read an account's mailbox.
type proof int

const (
	notProved proof = iota
	// provedByHolder is someone who is signed in to the account or gave its password.
	provedByHolder
	provedByStranger
)

func (c Caller) proofFor(u *user.User) proof {
	if c.isSignedInTo(u.ID) {
		return provedByHolder
	}
	return provedByStranger
}

// proveMailbox verifies an account. Anyone can register an address, so if the
// first proof comes from a stranger to the account, the earlier ways in are removed.
func (c *change) proveMailbox(u *user.User, by proof, link domain.ID) error {
	if u.EmailVerified || by == notProved {
		return nil
	}
	if by == provedByHolder {
		c.record(u, &user.EmailVerified{})
		return nil
	}
	if err := c.needLock(); err != nil {
		return err
	}
	c.release(claimGoogle, u.GoogleSub)
	c.record(u, &user.Reclaimed{SparedLink: link})
	c.notify(u, domain.MailAccountReclaimed)
	if err := c.removePasskeys(u.ID, "reclaimed"); err != nil {
		return err
	}
	return c.revokeAPIKeys(u.ID, domain.None, "reclaimed")
}
