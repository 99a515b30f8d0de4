package app

import (
	"context"
	"net/url"
	"strings"

	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/internal/history"
	"github.com/gatebook/gatebook/projections/ledger"
)

func (c *Core) ledgers(s *Services) *ledger.Ledgers {
	host := "localhost"
	if public, err := url.Parse(c.Config.PublicURL); err == nil && !strings.Contains(public.Host, "+") {
		host = public.Hostname()
	}
	return &ledger.Ledgers{
		Pool: c.Pool, Secrets: s.Secrets, Host: host, Confirm: c.Store.Confirm, Now: c.Now, Logger: c.Logger,
		Standing: c.standing(findingKeys(s.Secrets)),
		Report: func(ctx context.Context, found system.LedgerContradicted, era ledger.Era) error {
			return s.Commands.Recovery.RecordContradiction(ctx, found, era.Acknowledgements)
		},
	}
}

func (c *Core) standing(keys history.Keys) func(context.Context) (ledger.Era, bool, error) {
	return func(ctx context.Context) (era ledger.Era, rewritten bool, err error) {
		if era.Epoch, err = c.Queries.Epoch(ctx); err == nil {
			era.Acknowledgements, rewritten, err = history.Standing(ctx, c.Pool, keys)
		}
		return era, rewritten, err
	}
}

// LedgerStatus writes nothing, so it also works on a standby.
func (c *Core) LedgerStatus(ctx context.Context) (ledger.Status, error) {
	keys, err := c.existingFindingKeys()
	if err != nil {
		return ledger.Status{}, err
	}
	return (&ledger.Ledgers{Pool: c.Pool, Standing: c.standing(keys)}).Status(ctx)
}
