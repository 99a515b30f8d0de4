package webhooks

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/webhook"
)

const maxAdminsWarned = 50

// Hooks end endpoints with their organisation, and stop those that a restore has brought back.
func (s *Service) Hooks() commands.Hooks {
	return commands.Hooks{
		OfOrgs: []domain.Kind{domain.KindWebhookURL, domain.KindWebhookSecrets},
		DeleteOrg: func(c *commands.Change, o *org.Org) error {
			if err := c.ExpectList(commands.OfOrg(o.ID)); err != nil {
				return err
			}
			all, err := s.In(c).WebhooksOf(c.Ctx, o.ID)
			for i := range all {
				s.remove(c, &all[i], "org_deleted")
			}
			return err
		},
		Repeat: func(ctx context.Context, r *system.Revocations) error {
			return commands.RepeatEach(ctx, s.Runner, r.Webhooks, s.repeat)
		},
	}
}

func (s *Service) repeat(c *commands.Change, id domain.ID, lost system.WebhookLoss) error {
	w, err := s.In(c).Webhook(c.Ctx, id)
	if err != nil || !w.Exists() {
		return err
	}
	if lost.Deleted {
		s.remove(c, w, "deleted")
		return nil
	}
	if lost.Rotated && c.Record(w, w.VoidSecrets()) {
		c.Exec(s.Cursors.Revise(id, false))
	}
	if lost.Paused && c.Record(w, w.Pause(webhook.PauseRequested)) {
		c.Exec(s.Cursors.Revise(id, false))
	}
	if lost.Rotated || lost.URLChanged {
		return s.stop(c, w, w.Pause(webhook.PauseRestored))
	}
	return nil
}

// GiveUp pauses an endpoint that has failed for too long, unless it has changed since it was at that version.
func (s *Service) GiveUp(ctx context.Context, id domain.ID, version int64, failingSince time.Time) error {
	return s.Run(ctx, commands.Worker, access.MaintainLog, func(c *commands.Change) error {
		w, err := s.In(c).Webhook(ctx, id)
		if err != nil || w.Version != version {
			return err
		}
		return s.stop(c, w, w.GiveUp(failingSince, c.Now))
	})
}

// stop records a pause that nobody asked for, and mails an organisation's admins.
func (s *Service) stop(c *commands.Change, w *webhook.Webhook, pause *webhook.Paused) error {
	if !c.Record(w, pause) {
		return nil
	}
	if c.Exec(s.Cursors.Revise(w.ID, false)); !w.IsOfOrg() {
		return nil
	}
	o, err := s.In(c).Org(c.Ctx, w.OrgID)
	if err != nil {
		return err
	}
	admins, err := s.In(c).Admins(c.Ctx, o, maxAdminsWarned)
	for _, adminID := range admins {
		u, err := s.In(c).User(c.Ctx, adminID)
		if err != nil {
			return err
		}
		if c.Expect(u); u.IsActive() {
			c.Record(webhook.Notice{ID: commands.NewID(), WebhookID: w.ID, OrgID: w.OrgID, UserID: u.ID}, &webhook.AdminWarned{})
			c.Notify(u, domain.MailWebhookPaused)
		}
	}
	return err
}

// Reseal moves the secrets of every endpoint to the current key, and returns how many endpoints that changed.
func (s *Service) Reseal(ctx context.Context) (moved int, err error) {
	ids, err := s.Read().WebhookIDs(ctx)
	for i := 0; i < len(ids) && err == nil; i++ {
		changed := false
		err = s.Run(ctx, commands.CommandLine, access.MaintainLog, func(c *commands.Change) error {
			w, err := s.In(c).Webhook(ctx, ids[i])
			if err != nil {
				return err
			}
			next := w.Secrets
			for _, sealed := range []*string{&next.Current, &next.Previous} {
				if *sealed == "" || s.Secrets.IsCurrent(*sealed) {
					continue
				}
				plain, err := s.Secrets.Open(SecretPurpose, *sealed)
				if err != nil {
					return err
				}
				*sealed = s.Secrets.Seal(SecretPurpose, plain)
			}
			if changed = c.Record(w, w.Reseal(next)); changed {
				c.Exec(s.Cursors.Revise(w.ID, false))
			}
			return nil
		})
		if changed {
			moved++
		}
	}
	return moved, err
}
